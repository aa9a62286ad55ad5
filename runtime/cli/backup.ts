import { existsSync, realpathSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { makeBackup } from '../backup/backups.ts';
import { automaticBackups } from '../store/backup-files.ts';
import { describeDiskError, errorCode } from '../store/disk-errors.ts';
import { openStore, prepareFolder } from '../store/open-store.ts';
import { writePrivateFile } from '../store/private-files.ts';
import { STORE_FILE } from '../store/store-file.ts';
import { timestamp } from '../time/clock.ts';
import { COMMON_FLAGS_HELP, type Options, readOptions } from './options.ts';

const USAGE = `Usage: ycznwl backup [FILE]

${COMMON_FLAGS_HELP}

Saves rooms, devices, scenes, workflows, ETS addresses and the settings chosen on the web page,
whether or not the gateway runs. With no FILE it goes to a pipe, or else to a dated file here.
The file holds the passwords that settings and workflows use, so keep it private.`;

/** A mistyped directory must not give an empty backup that looks like a real one. */
function requireStore(folder: string): void {
  if (existsSync(folder)) prepareFolder(folder);
  if (existsSync(join(folder, STORE_FILE)) || automaticBackups(folder).length > 0) return;
  throw new Error(`there is no store in ${folder}; name the gateway's data directory with --data-dir`);
}

/** Undefined for standard output. */
function destinationOf({ positionals: [given], clock }: Options): string | undefined {
  if (given === '-' || (given === undefined && !process.stdout.isTTY)) return undefined;
  const path = given ?? '.';
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
  return join(path, `ycznwl-backup-${timestamp(clock.now()).slice(0, 19).replaceAll(':', '')}Z.json`);
}

async function save(path: string, pieces: Buffer[]): Promise<void> {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device is written to, and must not be replaced.
    if (existing?.isFile() === false) await writeFile(path, pieces);
    else await writePrivateFile(existing ? realpathSync(path) : path, pieces);
  } catch (error) {
    const reason = errorCode(error) === 'ENOENT' ? 'its folder does not exist' : describeDiskError(error);
    throw new Error(`${path} was not written: ${reason}`);
  }
}

export async function run(args: string[]): Promise<number> {
  const options = await readOptions(args, { usage: USAGE, mostPositionals: 1 });
  if (!options) return 0;
  requireStore(options.folder);
  const store = await openStore(options);
  const pieces = await makeBackup(store, options.clock).finally(() => store.close());
  const destination = destinationOf(options);
  if (destination === undefined) {
    await pipeline(pieces, process.stdout);
  } else {
    await save(destination, pieces);
    console.error(`Saved ${destination}`);
  }
  return 0;
}
