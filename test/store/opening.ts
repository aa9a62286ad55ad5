import { cpSync } from 'node:fs';
import type { TestContext } from 'node:test';
import { openWithRecovery } from '../../runtime/backup/open-with-recovery.ts';
import { openStore } from '../../runtime/store/open-store.ts';
import { ManualClock } from '../support/manual-clock.ts';
import { scratchFolder } from '../support/scratch.ts';

/** What opening a store takes, with a log that is kept in `lines`. */
export function storeOptions(folder = scratchFolder()) {
  const lines: string[] = [];
  const keep = (line: string) => void lines.push(line);
  return { folder, clock: new ManualClock(), log: { debug: keep, info: keep, warn: keep, error: keep }, lines };
}

/** The files as they stand, with no batch written and no clean stop. */
export function copyAsAtPowerCut(folder: string) {
  const copy = scratchFolder();
  cpSync(folder, copy, {
    recursive: true,
    filter: (path) => !/lock|sock|running|draft/.test(path.slice(folder.length)),
  });
  return copy;
}

export async function openAsCommand(t: TestContext, options = storeOptions()) {
  const store = await openStore(options);
  t.after(() => store.close());
  return { ...options, store };
}

export async function openAsGateway(t: TestContext, options = storeOptions()) {
  const opened = await openWithRecovery(options);
  t.after(() => opened.store.close());
  return { ...options, ...opened };
}
