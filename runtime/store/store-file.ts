import {
  accessSync,
  appendFileSync,
  closeSync,
  constants,
  existsSync,
  linkSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { errorCode, requireRoom } from './disk-errors.ts';
import { inspectStore } from './inspect-store.ts';
import { LmdbRows } from './lmdb-rows.ts';
import { MemoryRows } from './memory-rows.ts';
import { draftOf, giveToFolderOwner, namesIn, removeAbandonedDrafts, syncFolder } from './private-files.ts';
import { encodeKey, type RowWrite, type StoredRow } from './row-format.ts';
import type { Rows } from './rows.ts';

export const STORE_FILE = 'data.mdb';
const READERS_FILE = 'lock.mdb';
const READERS_FILE_SIZE = 12 * 1024;
const DAMAGED_NAME = /^data\.mdb\.damaged-(\d+)$/;
const MOST_DAMAGED_FILES = 3;

function damagedNumbers(folder: string): number[] {
  const numbers = namesIn(folder).map((name) => Number(DAMAGED_NAME.exec(name)?.[1]));
  return numbers.filter(Number.isFinite).sort((one, other) => other - one);
}

/** The name that the store gets if it is set aside now. */
export function nextDamagedName(folder: string): string {
  return `${STORE_FILE}.damaged-${(damagedNumbers(folder)[0] ?? 0) + 1}`;
}

function setAside(folder: string): void {
  renameSync(join(folder, STORE_FILE), join(folder, nextDamagedName(folder)));
  for (const number of damagedNumbers(folder).slice(MOST_DAMAGED_FILES)) {
    rmSync(join(folder, `${STORE_FILE}.damaged-${number}`));
  }
}

/** LMDB would make this file with holes and map it, and on a full disk the first touch of a hole is a SIGBUS. */
function prepareReadersFile(path: string): void {
  // Closing any descriptor of it drops this process's locks on it, so a sound one is not opened.
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) < READERS_FILE_SIZE) {
    try {
      appendFileSync(path, Buffer.alloc(READERS_FILE_SIZE), { mode: 0o600 });
    } finally {
      if (existsSync(path)) giveToFolderOwner(path);
    }
  }
  accessSync(path, constants.W_OK);
}

function bytesOf(writes: readonly RowWrite[]): number {
  return writes.reduce((sum, { key, value }) => sum + key.length + (value?.length ?? 0), 0);
}

/** The file gets its name only once it is whole, so an empty or half-made store always means damage. */
async function createFile(folder: string, rows: readonly StoredRow[], replacesDamaged: boolean): Promise<void> {
  const path = join(folder, STORE_FILE);
  const draft = draftOf(path);
  const removeDraft = (): void => {
    for (const file of [draft, `${draft}-lock`]) rmSync(file, { force: true });
  };
  await removeAbandonedDrafts(folder);
  requireRoom(folder, bytesOf(rows));
  try {
    removeDraft();
    prepareReadersFile(`${draft}-lock`);
    const made = new LmdbRows(draft, 'single file');
    await made.write(rows).finally(() => made.close());
    giveToFolderOwner(draft);
    if (replacesDamaged) setAside(folder);
    try {
      linkSync(draft, path);
    } catch (error) {
      // Another process made the store first, and theirs stands; or this file system has no links.
      if (errorCode(error) !== 'EEXIST') renameSync(draft, path);
    }
  } finally {
    removeDraft();
  }
  await syncFolder(folder);
}

/** Asked first, because LMDB prints a stack trace for every refusal that it meets itself. */
function requireWritable(folder: string): void {
  closeSync(openSync(join(folder, STORE_FILE), 'r+'));
}

function openFile(folder: string): LmdbRows {
  requireWritable(folder);
  prepareReadersFile(join(folder, READERS_FILE));
  return new LmdbRows(folder, 'folder');
}

/** The store's file. While the disk will not let it be opened, reads come from memory and each write tries again. */
export class StoreFile implements Rows {
  private readonly folder: string;
  private readonly knownFormat: number;
  private current: LmdbRows | MemoryRows;
  private isFailing = false;

  /** `standIn` is what the store is to hold if its file is missing or damaged. */
  constructor(folder: string, knownFormat: number, standIn: readonly StoredRow[] = []) {
    this.folder = folder;
    this.knownFormat = knownFormat;
    this.current = new MemoryRows(standIn);
  }

  /** For a file that has just been found whole. */
  openInspected(): void {
    try {
      this.current = openFile(this.folder);
    } catch (error) {
      this.readIntoMemory();
      throw error;
    }
  }

  /** Opens the file, after making it anew from memory if need be. */
  async connect(): Promise<LmdbRows> {
    if (this.current instanceof LmdbRows) return this.current;
    const { folder } = this;
    accessSync(folder, constants.W_OK);
    const { state } = inspectStore(join(folder, STORE_FILE), this.knownFormat);
    if (state !== 'whole') await createFile(folder, this.current.all, state === 'damaged');
    this.current = openFile(folder);
    return this.current;
  }

  get(key: Buffer): Buffer | undefined {
    return this.current.get(key);
  }

  range(start: Buffer, end: Buffer): Iterable<StoredRow> {
    return this.current.range(start, end);
  }

  async write(writes: readonly RowWrite[]): Promise<void> {
    requireRoom(this.folder, bytesOf(writes));
    const file = await this.connect();
    if (this.isFailing) requireWritable(this.folder);
    try {
      await file.write(writes);
      this.isFailing = false;
    } catch (error) {
      this.isFailing = true;
      // After failing to write its header, LMDB refuses reads too until it is opened again.
      if (!file.canRead(encodeKey('meta', 'format')) && this.readIntoMemory()) await file.close();
      throw error;
    }
  }

  close(): Promise<void> {
    return this.current.close();
  }

  private readIntoMemory(): boolean {
    const found = inspectStore(join(this.folder, STORE_FILE), this.knownFormat, true);
    if (found.state === 'whole') this.current = new MemoryRows(found.rows);
    return found.state === 'whole';
  }
}
