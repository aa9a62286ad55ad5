import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { timestamp } from '../time/clock.ts';
import { makePrivateFolder, namesIn, removeAbandonedDrafts, writePrivateFile } from './private-files.ts';
import type { Snapshot } from './store.ts';

export const BACKUP_KIND = 'ycznwl-backup';
export const BACKUPS_FOLDER = 'backups';

/** Files are ordered by a count, because a board without a clock battery does not know the time. */
const AUTOMATIC_NAME = /^auto-(\d+)-r(\d+)\.json$/;
const NEWEST_KEPT = 3;
const DAYS_KEPT = 7;
const DAY_MS = 86_400_000;

export interface AutomaticBackup {
  readonly path: string;
  readonly count: number;
  readonly revision: number;
}

/** The pieces of a backup's JSON. */
export function backupDocument({ format, json, checksum }: Snapshot, now: number): Buffer[] {
  const head = JSON.stringify({ kind: BACKUP_KIND, version: format, created_at: timestamp(now), checksum });
  return [Buffer.from(`${head.slice(0, -1)},"tables":`), ...json, Buffer.from('}\n')];
}

/** Newest first. */
export function automaticBackups(dataFolder: string): AutomaticBackup[] {
  const folder = join(dataFolder, BACKUPS_FOLDER);
  return namesIn(folder)
    .flatMap((name) => {
      const parts = AUTOMATIC_NAME.exec(name);
      return parts ? [{ path: join(folder, name), count: Number(parts[1]), revision: Number(parts[2]) }] : [];
    })
    .sort((one, other) => other.count - one.count || other.revision - one.revision);
}

/** Returns the file's path. */
export async function saveBackup(dataFolder: string, name: string, snapshot: Snapshot, now: number): Promise<string> {
  const folder = join(dataFolder, BACKUPS_FOLDER);
  makePrivateFolder(folder);
  await removeAbandonedDrafts(folder);
  const path = join(folder, `${name}.json`);
  await writePrivateFile(path, backupDocument(snapshot, now));
  return path;
}

/** Keeps the newest few, and the last of each recent day with a change, against a mistake that is noticed late. */
export async function saveAutomaticBackup(dataFolder: string, snapshot: Snapshot, now: number): Promise<void> {
  const count = (automaticBackups(dataFolder)[0]?.count ?? 0) + 1;
  await saveBackup(dataFolder, `auto-${String(count).padStart(6, '0')}-r${snapshot.revision}`, snapshot, now);
  const days = new Set<number>();
  for (const [position, { path }] of automaticBackups(dataFolder).entries()) {
    const day = Math.floor((statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) / DAY_MS);
    if (position < NEWEST_KEPT || (!days.has(day) && days.size < DAYS_KEPT)) days.add(day);
    else await rm(path, { force: true });
  }
}
