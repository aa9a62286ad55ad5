import type { NotificationView } from '../api/system.ts';
import { openStore, type StoreOptions } from '../store/open-store.ts';
import type { Store } from '../store/store.ts';

export type Notice = Pick<NotificationView, 'level' | 'title' | 'body'>;

export async function openWithRecovery(options: StoreOptions): Promise<{ store: Store; notices: Notice[] }> {
  return { store: await openStore(options), notices: [] };
}
