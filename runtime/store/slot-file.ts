import { readFileSync } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { requireRoom } from './disk-errors.ts';
import { giveToFolderOwner, syncFolder } from './private-files.ts';
import { decodeText, encodeKey, encodeRow, isIntact, rowOf, type StoredRow } from './row-format.ts';

/**
 * A file of pages that never changes its size, so that writing one costs the card that page.
 * A page is [length][checksum of the slot's number and the text][text]; the text is "stamp key row", or "0" if blank.
 */

export const SLOTS = 128;
export const SLOT_SIZE = 4096;
const LENGTH_SIZE = 2;
const SLOT_TEXT = /^(\d+) ([0-9a-f]+) (.*)$/s;

export interface SlotContents {
  readonly stamp: number;
  readonly row: StoredRow;
}

function pageOf(slot: number, text: string): Buffer | undefined {
  const { value } = encodeRow('meta', slot, text);
  if (LENGTH_SIZE + value.length > SLOT_SIZE) return undefined;
  const page = Buffer.alloc(SLOT_SIZE);
  value.copy(page, page.writeUInt16LE(value.length));
  return page;
}

/** Undefined if the row does not fit. */
export function encodeSlot(slot: number, { stamp, row }: SlotContents): Buffer | undefined {
  return pageOf(slot, `${stamp} ${row.key.toString('hex')} ${decodeText(row)}`);
}

function decodeSlot(slot: number, page: Buffer): SlotContents | 'blank' | 'damaged' {
  if (page.length < SLOT_SIZE) return 'damaged';
  const sealed = { key: encodeKey('meta', slot), value: page.subarray(LENGTH_SIZE, LENGTH_SIZE + page.readUInt16LE()) };
  if (!isIntact(sealed.key, sealed.value)) return 'damaged';
  const parts = SLOT_TEXT.exec(decodeText(sealed));
  return parts ? { stamp: Number(parts[1]), row: rowOf(Buffer.from(parts[2]!, 'hex'), parts[3]!) } : 'blank';
}

/** What cannot be read, for whatever reason, is damaged. */
export function readSlots(path: string): (SlotContents | 'blank' | 'damaged')[] {
  try {
    const bytes = readFileSync(path);
    return Array.from({ length: SLOTS }, (_, slot) =>
      decodeSlot(slot, bytes.subarray(slot * SLOT_SIZE, (slot + 1) * SLOT_SIZE)),
    );
  } catch {
    return Array(SLOTS).fill('damaged');
  }
}

/** On disk when it resolves. */
export async function writeSlots(path: string, pages: ReadonlyMap<number, Buffer>, flags = 'r+'): Promise<void> {
  const file = await open(path, flags, 0o600);
  try {
    for (const [slot, page] of pages) {
      const { bytesWritten } = await file.write(page, 0, SLOT_SIZE, slot * SLOT_SIZE);
      if (bytesWritten < SLOT_SIZE) throw new Error('a write was cut short');
    }
    await file.datasync();
  } finally {
    await file.close();
  }
}

export async function createSlotFile(path: string): Promise<void> {
  await rm(path, { force: true });
  requireRoom(dirname(path), SLOTS * SLOT_SIZE);
  // Page by page: the kernel caches one large write as one unit, and would write all of that out for each later change.
  await writeSlots(path, new Map(Array.from({ length: SLOTS }, (_, slot) => [slot, pageOf(slot, '0')!])), 'wx');
  giveToFolderOwner(path);
  await syncFolder(dirname(path));
}
