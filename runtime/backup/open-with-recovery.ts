import { type FolderLock, lockFolder } from '../store/folder-lock.ts';
import { inspectFolder, openInspected, prepareFolder, type StoreOptions } from '../store/open-store.ts';
import type { Notice } from '../store/recovery.ts';
import type { Store } from '../store/store.ts';

export interface OpenedStore {
  /** Closing it releases the lock. */
  readonly store: Store;
  /** To be posted as notifications, at once. */
  readonly notices: Notice[];
  readonly lock: FolderLock;
}

/** A notice leaves the store in the batch that writes its notification, so a power cut cannot swallow it. */
function takeNotices(store: Store): Notice[] {
  const table = store.table<Notice>('notices');
  const waiting = [...table.entries()];
  if (waiting.length > 0) store.batched(() => waiting.map(([key]) => table.remove(key))).markDirty();
  return waiting.map(([, notice]) => notice);
}

/** For the one process that may own the data directory. */
export async function openWithRecovery(options: StoreOptions): Promise<OpenedStore> {
  const { folder } = options;
  prepareFolder(folder);
  const lock = await lockFolder(folder);
  if (lock === undefined) {
    throw new Error(`Another gateway is already running on the data directory ${folder}. Stop it, or choose another`);
  }
  try {
    const store = await openInspected(inspectFolder(options), options, 'gateway');
    store.afterClose = lock.release;
    return { store, notices: takeNotices(store), lock };
  } catch (error) {
    await lock.release();
    throw error;
  }
}
