import { decodeText, encodeKey, type RowWrite, type StoredRow } from './row-format.ts';

/** Ordered keys and their values: what tables and histories are built on. A value is only lent, until the next read. */
export interface Rows {
  get(key: Buffer): Buffer | undefined;
  /** From `start` up or down to just short of `end`. */
  range(start: Buffer, end: Buffer): Iterable<StoredRow>;
  /** One transaction, on disk when it resolves. One call at a time. */
  write(writes: readonly RowWrite[]): Promise<void>;
  close(): Promise<void>;
}

export function readText(rows: Rows, key: Buffer): string | undefined {
  const value = rows.get(key);
  return value && decodeText({ key, value });
}

export function readMeta(rows: Rows, name: 'format' | 'revision'): number {
  return Number(readText(rows, encodeKey('meta', name)) ?? 0);
}
