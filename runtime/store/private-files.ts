import { lchownSync, lstatSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { errorCode } from './disk-errors.ts';

/** The data directory holds passwords: its files are for its owner alone, whoever made them. */

const DRAFT_NAME = /\.draft-(\d+)(-lock)?$/;

/** A command run with sudo must not leave files that the service cannot open. */
export function giveToFolderOwner(path: string): void {
  if (process.geteuid?.() !== 0) return;
  const { uid, gid } = statSync(dirname(path));
  if (uid !== lstatSync(path).uid) lchownSync(path, uid, gid);
}

export function makePrivateFolder(path: string): void {
  if (mkdirSync(path, { recursive: true, mode: 0o700 }) !== undefined) giveToFolderOwner(path);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
    throw error;
  }
}

/** Where this process builds a file before giving it its name. */
export function draftOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.draft-${process.pid}`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Drafts that a kill or a power cut left behind. */
export async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of namesIn(folder)) {
    const pid = DRAFT_NAME.exec(name)?.[1];
    if (pid !== undefined && !isRunning(Number(pid))) await rm(join(folder, name), { force: true });
  }
}

/** A new name is not on disk until its folder is. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** After a power cut the file is whole, or is what it was before. */
export async function writePrivateFile(path: string, pieces: readonly Buffer[]): Promise<void> {
  const draft = draftOf(path);
  try {
    await rm(draft, { force: true });
    const file = await open(draft, 'wx', 0o600);
    try {
      for (const piece of pieces) await file.writeFile(piece);
      await file.sync();
    } finally {
      await file.close();
    }
    giveToFolderOwner(draft);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
  await syncFolder(dirname(path));
}
