import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Log } from '../log.ts';
import type { Clock } from '../time/clock.ts';
import { BatchingStore } from './batching-store.ts';
import { LmdbRows } from './lmdb-rows.ts';
import { encodeKey, encodeRow } from './row-format.ts';
import type { Store } from './store.ts';

export interface StoreOptions {
  readonly folder: string;
  readonly clock: Clock;
  readonly log: Log;
}

/** For commands, and safe beside a running gateway. */
export async function openStore({ folder, clock, log }: StoreOptions): Promise<Store> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const rows = new LmdbRows(join(folder, 'store.mdb'));
  if (rows.get(encodeKey('meta', 'format')) === undefined) await rows.write([encodeRow('meta', 'format', '1')]);
  return new BatchingStore(rows, clock, log);
}
