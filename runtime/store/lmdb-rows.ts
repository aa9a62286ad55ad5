import { open, type RootDatabase, type RootDatabaseOptionsWithPath } from 'lmdb';
import { decodeText, type RowWrite } from './row-format.ts';
import type { Rows, StoredRow } from './rows.ts';

export class LmdbRows implements Rows {
  private readonly database: RootDatabase<string | Buffer, Buffer>;

  constructor(path: string) {
    this.database = open({
      path,
      keyEncoding: 'binary',
      encoder: { encode: (value: Buffer): Buffer => value, decode: decodeText },
      // A write then resolves only once it is flushed, and the newest state in the file is always whole.
      overlappingSync: false,
      // Its implicit batches make a promise that nobody can catch when the disk is full.
      eventTurnBatching: false,
      permissionsMode: 0o600,
      mapSize: 2 ** 30,
    } as RootDatabaseOptionsWithPath);
  }

  get(key: Buffer): string | undefined {
    return this.database.get(key) as string | undefined;
  }

  *range(start: Buffer, end: Buffer): Iterable<StoredRow> {
    for (const { key, value } of this.database.getRange({ start, end, reverse: start.compare(end) > 0 })) {
      yield { key, text: value as string };
    }
  }

  async write(writes: readonly RowWrite[]): Promise<void> {
    try {
      await this.database.batch(() => {
        for (const { key, value } of writes) {
          if (value === undefined) this.database.remove(key);
          else this.database.put(key, value);
        }
      });
    } catch (error) {
      // The cause comes in a second promise, which ends the process unless it is handled too.
      await (error as { commitError?: Promise<never> }).commitError;
      throw error;
    }
  }

  close(): Promise<void> {
    return this.database.close();
  }
}
