import { isWithin, type StoredRow } from './row-format.ts';
import type { Rows } from './rows.ts';

/** Stands in for the file while the disk will not let it be opened or made. */
export class MemoryRows implements Rows {
  readonly all: readonly StoredRow[];
  private readonly values: ReadonlyMap<string, Buffer>;

  constructor(rows: readonly StoredRow[]) {
    this.all = rows.toSorted((one, other) => one.key.compare(other.key));
    this.values = new Map(rows.map(({ key, value }) => [key.toString('latin1'), value]));
  }

  get(key: Buffer): Buffer | undefined {
    return this.values.get(key.toString('latin1'));
  }

  range(start: Buffer, end: Buffer): StoredRow[] {
    const within = this.all.filter(({ key }) => isWithin(key, start, end));
    return end.compare(start) < 0 ? within.reverse() : within;
  }

  write(): Promise<void> {
    return Promise.reject(new Error('the store is open for reading only'));
  }

  async close(): Promise<void> {}
}
