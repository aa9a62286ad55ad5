import type { HistoryName, Key, TableName } from './store.ts';

/**
 * Every table lives in one LMDB tree, so opening the store writes nothing.
 * A key is [table code][kind][number or text]; a value is [checksum of key and text][text].
 */

export type Section = TableName | HistoryName | 'meta';

/** On disk for good: a code is never changed or given to another table. */
const SECTION_CODES: Readonly<Record<Section, number>> = {
  meta: 1,
  rooms: 2,
  devices: 3,
  scenes: 4,
  workflows: 5,
  addresses: 6,
  imports: 7,
  settings: 8,
  sequences: 9,
  tokens: 10,
  access: 11,
  device_states: 12,
  scene_counters: 13,
  workflow_states: 14,
  waiting_runs: 15,
  scene_logs: 16,
  executions: 17,
  notifications: 18,
};

const NUMBER_KEY = 1;
const TEXT_KEY = 2;
const KEY_HEADER = 2;
const CHECKSUM_SIZE = 4;
export const LONGEST_KEY_BYTES = 500;

/** A put, or with no `value` a removal. */
export interface RowWrite {
  readonly key: Buffer;
  readonly value: Buffer | undefined;
}

export function isValidKey(key: Key): boolean {
  return typeof key === 'number' ? key >= 0 : Buffer.byteLength(key) <= LONGEST_KEY_BYTES;
}

export function encodeKey(section: Section, key: Key): Buffer {
  if (!isValidKey(key)) throw new RangeError(`a key of ${section} is negative or too long`);
  const isNumber = typeof key === 'number';
  const bytes = Buffer.allocUnsafe(KEY_HEADER + (isNumber ? 8 : Buffer.byteLength(key)));
  bytes[0] = SECTION_CODES[section];
  bytes[1] = isNumber ? NUMBER_KEY : TEXT_KEY;
  // Doubles from zero up sort as their big-endian bytes do.
  if (isNumber) bytes.writeDoubleBE(Math.abs(key), KEY_HEADER);
  else bytes.write(key, KEY_HEADER);
  return bytes;
}

export function decodeKey(bytes: Buffer): Key {
  return bytes[1] === NUMBER_KEY ? bytes.readDoubleBE(KEY_HEADER) : bytes.toString('utf8', KEY_HEADER);
}

/** Every key of the section sorts between these two, and neither is a key. */
export function boundsOf(section: Section): [Buffer, Buffer] {
  return [Buffer.of(SECTION_CODES[section]), Buffer.of(SECTION_CODES[section] + 1)];
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Each step can be undone, so a change within one word always shows; wider damage slips by once in 2³². */
function checksum(view: DataView, start: number, end: number, seed: number): number {
  let sum = seed ^ (end - start);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    sum = Math.imul(sum ^ view.getInt32(at, true), 0x9e3779b1);
    sum ^= sum >>> 15;
  }
  for (; at < end; at++) sum = Math.imul(sum ^ view.getUint8(at), 0x9e3779b1);
  return sum;
}

export function keyChecksum(view: DataView, start: number, end: number): number {
  return checksum(view, start, end, 1);
}

export function isIntactValue(view: DataView, start: number, end: number, ofKey: number): boolean {
  return (
    end - start > CHECKSUM_SIZE && view.getInt32(start, true) === checksum(view, start + CHECKSUM_SIZE, end, ofKey)
  );
}

export function encodeRow(section: Section, key: Key, text: string | undefined): RowWrite {
  const keyBytes = encodeKey(section, key);
  if (text === undefined) return { key: keyBytes, value: undefined };
  const value = Buffer.allocUnsafe(CHECKSUM_SIZE + Buffer.byteLength(text));
  value.write(text, CHECKSUM_SIZE);
  const ofKey = keyChecksum(viewOf(keyBytes), 0, keyBytes.length);
  value.writeInt32LE(checksum(viewOf(value), CHECKSUM_SIZE, value.length, ofKey));
  return { key: keyBytes, value };
}

/** LMDB lends a long buffer with a shortened `length`, so the end is given outright. */
export function decodeText(value: Uint8Array): string {
  return Buffer.prototype.toString.call(value, 'utf8', CHECKSUM_SIZE, value.length);
}
