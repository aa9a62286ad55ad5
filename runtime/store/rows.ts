import type { RowWrite } from './row-format.ts';

export interface StoredRow {
  readonly key: Buffer;
  readonly text: string;
}

/** Ordered keys and their texts: what tables and histories are built on. */
export interface Rows {
  get(key: Buffer): string | undefined;
  /** From `start` up or down to just short of `end`, as they were when the walk began. */
  range(start: Buffer, end: Buffer): Iterable<StoredRow>;
  /** One transaction, on disk when it resolves. One call at a time. */
  write(writes: readonly RowWrite[]): Promise<void>;
  close(): Promise<void>;
}
