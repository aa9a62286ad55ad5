import { boundsOf, decodeKey, decodeText, encodeKey, encodeRow, type RowWrite } from './row-format.ts';
import type { Rows } from './rows.ts';
import type { History, HistoryName, HistoryOptions, HistoryQuery } from './store.ts';

export interface HistoryHost {
  readonly rows: Rows;
  /** `size` is the length of the new entry's text. */
  appended(size: number): void;
  /** An entry left memory without having reached the disk. */
  dropped(): void;
}

/** While the disk takes no writes, the oldest entries in memory go beyond this many characters. */
const MOST_UNWRITTEN_TEXT = 2 * 1024 * 1024;

/** An entry's text is its tags as JSON, a line break, and the entry as JSON. */
export class CappedHistory<Entry> implements History<Entry> {
  private readonly name: HistoryName;
  private readonly options: HistoryOptions<Entry>;
  private readonly host: HistoryHost;
  private readonly unwritten = new Map<number, string>();
  private unwrittenText = 0;
  private lastId = 0;

  constructor(name: HistoryName, options: HistoryOptions<Entry>, host: HistoryHost) {
    this.name = name;
    this.options = options;
    this.host = host;
    const [first, last] = boundsOf(name);
    for (const { key } of host.rows.range(last, first)) {
      this.lastId = decodeKey(key) as number;
      break;
    }
  }

  append(make: (id: number) => Entry): Entry {
    const id = ++this.lastId;
    const entry = make(id);
    const text = `${JSON.stringify(this.options.tags(entry))}\n${JSON.stringify(entry)}`;
    this.unwritten.set(id, text);
    this.unwrittenText += text.length;
    for (const oldest of this.unwritten.keys()) {
      if (oldest === id || (oldest > this.lastExpiredId && this.unwrittenText <= MOST_UNWRITTEN_TEXT)) break;
      this.forget(oldest);
      this.host.dropped();
    }
    this.host.appended(text.length);
    return entry;
  }

  page({ tags = [], limit, offset }: HistoryQuery): { entries: Entry[]; total: number } {
    const isFiltered = tags.some((tag) => tag !== undefined);
    const entries: Entry[] = [];
    let total = 0;
    for (const text of this.newestFirst()) {
      const split = text.indexOf('\n');
      if (isFiltered) {
        const own = JSON.parse(text.slice(0, split)) as string[];
        if (tags.some((tag, position) => tag !== undefined && tag !== own[position])) continue;
      }
      if (total >= offset && entries.length < limit) entries.push(JSON.parse(text.slice(split + 1)) as Entry);
      total++;
    }
    return { entries, total };
  }

  /** What the next batch has to write, and what to call once it has. */
  pending(): { writes: RowWrite[]; written(): void } {
    const ids = [...this.unwritten.keys()];
    const writes: RowWrite[] = ids.map((id) => encodeRow(this.name, id, this.unwritten.get(id)!));
    const expired = this.host.rows.range(boundsOf(this.name)[0], encodeKey(this.name, this.lastExpiredId + 1));
    for (const { key } of expired) writes.push({ key, value: undefined });
    return {
      writes,
      written: (): void => {
        for (const id of ids) this.forget(id);
      },
    };
  }

  private get lastExpiredId(): number {
    return Math.max(this.lastId - this.options.capacity, 0);
  }

  private forget(id: number): void {
    this.unwrittenText -= this.unwritten.get(id)?.length ?? 0;
    this.unwritten.delete(id);
  }

  private *newestFirst(): Iterable<string> {
    yield* [...this.unwritten.values()].reverse();
    // A batch shows on disk a moment before it is forgotten here, so the disk is read from below what is in memory.
    const [firstUnwritten = this.lastId + 1] = this.unwritten.keys();
    if (firstUnwritten - 1 <= this.lastExpiredId) return;
    const newest = encodeKey(this.name, firstUnwritten - 1);
    for (const row of this.host.rows.range(newest, encodeKey(this.name, this.lastExpiredId))) yield decodeText(row);
  }
}
