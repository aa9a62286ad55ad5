import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Log } from '../log.ts';
import { messageOf } from '../refusal.ts';
import { Signal } from '../signal.ts';
import type { Clock, Timer } from '../time/clock.ts';
import { CappedHistory } from './capped-history.ts';
import { boundsOf, decodeKey, encodeKey, encodeRow, isValidKey, type RowWrite } from './row-format.ts';
import type { Rows } from './rows.ts';
import {
  type Batched,
  type Change,
  type History,
  type HistoryName,
  type HistoryOptions,
  type Key,
  type Store,
  StoreWriteError,
  type Table,
  type TableName,
} from './store.ts';

/** The longest that state and history stay in memory alone. `make wear` shows what it costs the card. */
export const BATCH_INTERVAL_MS = 5 * 60_000;
/** This much new history brings the batch forward. */
const EARLY_BATCH_TEXT = 256 * 1024;
export const RETRY_INTERVAL_MS = 30_000;
const CHANGES_PER_TURN = 250;

function encodeChange({ table, key, row }: Change): RowWrite {
  return encodeRow(table, key, JSON.stringify(row));
}

function identityOf(write: RowWrite): string {
  return write.key.toString('latin1');
}

async function encodeChanges(changes: readonly Change[]): Promise<RowWrite[]> {
  const writes: RowWrite[] = [];
  for (const change of changes) if (writes.push(encodeChange(change)) % CHANGES_PER_TURN === 0) await nextTurn();
  return writes;
}

/** Commits go to disk at once and everything else in batches, one transaction at a time and in the order asked. */
export class BatchingStore implements Store {
  writeProblem = '';
  readonly committed = new Signal<readonly Change[]>();
  readonly counters = { store_commits: 0, store_batches: 0, store_write_failures: 0, history_entries_dropped: 0 };
  private readonly rows: Rows;
  private readonly log: Log;
  private readonly batchTimer: Timer;
  private readonly histories = new Map<HistoryName, CappedHistory<never>>();
  private readonly sources: { isDirty: boolean; collect(): Change[] }[] = [];
  /** Collected but not yet on disk: the newest write of each key. */
  private readonly unwritten = new Map<string, RowWrite>();
  private newHistoryText = 0;
  private lastInLine: Promise<unknown> = Promise.resolve();
  private waitingBatch: Promise<void> | undefined;
  private closing: Promise<void> | undefined;

  constructor(rows: Rows, clock: Clock, log: Log) {
    this.rows = rows;
    this.log = log;
    this.batchTimer = clock.timer(() => void this.flush());
  }

  table<Row>(name: TableName): Table<Row> {
    const { rows } = this;
    return {
      get(key: Key): Row | undefined {
        const text = isValidKey(key) ? rows.get(encodeKey(name, key)) : undefined;
        return text === undefined ? undefined : (JSON.parse(text) as Row);
      },
      *entries(): Iterable<[Key, Row]> {
        for (const { key, text } of rows.range(...boundsOf(name))) yield [decodeKey(key), JSON.parse(text) as Row];
      },
      put: (key: Key, row: Row): Change => ({ table: name, key, row }),
      remove: (key: Key): Change => ({ table: name, key }),
    };
  }

  history<Entry>(name: HistoryName, options: HistoryOptions<Entry>): History<Entry> {
    const history =
      this.histories.get(name) ??
      new CappedHistory(name, options as unknown as HistoryOptions<never>, {
        rows: this.rows,
        appended: (size: number): void => {
          this.newHistoryText += size;
          if (this.newHistoryText > EARLY_BATCH_TEXT && this.writeProblem === '') void this.flush();
          else this.scheduleBatch();
        },
        dropped: (): void => void this.counters.history_entries_dropped++,
      });
    this.histories.set(name, history);
    return history as History<Entry>;
  }

  commit(changes: readonly Change[]): Promise<void> {
    if (this.closing) return Promise.reject(new StoreWriteError('The change was not saved: the gateway is stopping'));
    if (changes.length === 0) return Promise.resolve();
    const encoding = encodeChanges(changes);
    // A change that cannot be encoded is reported when its turn comes.
    encoding.catch(() => {});
    return this.inLine(async () => {
      const writes = await encoding;
      await this.write(writes);
      this.counters.store_commits++;
      // What a failed batch left behind is older than this, and must not come back over it.
      if (this.unwritten.size > 0) for (const write of writes) this.unwritten.delete(identityOf(write));
      this.committed.emit(changes);
    });
  }

  batched(collect: () => Change[]): Batched {
    const source = { isDirty: false, collect };
    this.sources.push(source);
    return {
      markDirty: (): void => {
        if (source.isDirty) return;
        source.isDirty = true;
        this.scheduleBatch();
      },
    };
  }

  flush(): Promise<void> {
    if (this.closing) return this.closing;
    this.waitingBatch ??= this.inLine(() => this.writeBatch());
    return this.waitingBatch;
  }

  close(): Promise<void> {
    this.closing ??= this.flush().then(() => {
      this.batchTimer.cancel();
      return this.rows.close();
    });
    return this.closing;
  }

  private inLine(work: () => Promise<void>): Promise<void> {
    const done = this.lastInLine.then(work);
    this.lastInLine = done.catch(() => {});
    return done;
  }

  private scheduleBatch(): void {
    if (!this.batchTimer.isRunning && !this.closing) this.batchTimer.start(BATCH_INTERVAL_MS);
  }

  private async writeBatch(): Promise<void> {
    // Whoever waited for the commit before this gets to apply it in memory before memory is collected.
    await nextTurn();
    this.waitingBatch = undefined;
    this.batchTimer.cancel();
    this.newHistoryText = 0;
    try {
      for (const write of await encodeChanges(this.collect())) this.unwritten.set(identityOf(write), write);
      const pending = [...this.histories.values()].map((history) => history.pending());
      const writes = [...this.unwritten.values(), ...pending.flatMap((history) => history.writes)];
      // Only a write can show that the disk works again.
      if (this.writeProblem !== '') writes.push(encodeRow('meta', 'probe', '0'));
      if (writes.length === 0) return;
      await this.write(writes);
      this.counters.store_batches++;
      this.unwritten.clear();
      for (const history of pending) history.written();
    } catch (error) {
      if (!(error instanceof StoreWriteError)) this.log.error(`A batch could not be made: ${messageOf(error)}`);
    }
  }

  private collect(): Change[] {
    return this.sources.flatMap((source) => {
      if (!source.isDirty) return [];
      source.isDirty = false;
      try {
        return source.collect();
      } catch (error) {
        this.log.error(`Part of a batch could not be collected: ${messageOf(error)}`);
        return [];
      }
    });
  }

  private async write(writes: readonly RowWrite[]): Promise<void> {
    try {
      await this.rows.write(writes);
    } catch (error) {
      this.counters.store_write_failures++;
      const problem = messageOf(error);
      if (problem !== this.writeProblem) this.log.error(`Nothing can be saved: ${problem}`);
      if (this.writeProblem === '' || !this.batchTimer.isRunning) this.batchTimer.start(RETRY_INTERVAL_MS);
      this.writeProblem = problem;
      throw new StoreWriteError(`The change was not saved: ${problem}`);
    }
    if (this.writeProblem !== '') this.log.info('The disk takes writes again');
    this.writeProblem = '';
  }
}
