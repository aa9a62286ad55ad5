import assert from 'node:assert/strict';
import {
  chownSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openWithRecovery } from '../../runtime/backup/open-with-recovery.ts';
import { automaticBackups } from '../../runtime/store/backup-files.ts';
import type { Migration } from '../../runtime/store/migrations.ts';
import { openStore } from '../../runtime/store/open-store.ts';
import { DAMAGES } from '../store/damages.ts';
import { openAsCommand, openAsGateway, storeOptions } from '../store/opening.ts';
import { scratchFolder } from '../support/scratch.ts';

/** A closed store with 300 rooms and a token, and its automatic backup. */
async function usedFolder(folder = scratchFolder()) {
  const store = await openStore(storeOptions(folder));
  const rooms = Array.from({ length: 300 }, (_, id) =>
    store.table('rooms').put(id, { name: `Room ${id} `.repeat(20) }),
  );
  await store.commit([...rooms, store.table('tokens').put('t', { scope: 'admin' })]);
  await store.close();
  return folder;
}

async function rename(folder: string, name: string) {
  const store = await openStore(storeOptions(folder));
  await store.commit([store.table('rooms').put(0, { name })]);
  await store.close();
}

for (const [name, damage] of Object.entries(DAMAGES)) {
  test(`a store that is ${name} comes back from its backup`, async (t) => {
    const folder = await usedFolder();
    damage(join(folder, 'data.mdb'));
    const damaged = name === 'missing' ? undefined : readFileSync(join(folder, 'data.mdb'));
    const { store, notices } = await openAsGateway(t, storeOptions(folder));
    assert.equal([...store.table('rooms').entries()].length, 300);
    assert.deepEqual(store.table('tokens').get('t'), { scope: 'admin' });
    assert.deepEqual(
      notices.map(({ title }) => title),
      ['The store was restored from a backup'],
    );
    if (damaged) assert.ok(damaged.equals(readFileSync(join(folder, 'data.mdb.damaged-1'))));
    await store.close();
    assert.deepEqual((await openAsGateway(t, storeOptions(folder))).notices, []);
  });
}

test('a command recovers too, and leaves the notice for the gateway', async (t) => {
  const folder = await usedFolder();
  truncateSync(join(folder, 'data.mdb'), 100);
  const command = await openAsCommand(t, storeOptions(folder));
  assert.match(command.lines.join(), /restored from a backup/);
  await command.store.close();
  assert.match((await openAsGateway(t, storeOptions(folder))).notices[0]!.body, /cut short.*data\.mdb\.damaged-1/);
});

test('a damaged backup is passed over, even one that is still JSON', async (t) => {
  const folder = await usedFolder();
  for (const name of ['first', 'second', 'third']) await rename(folder, name);
  const [newest, second] = automaticBackups(folder);
  truncateSync(newest!.path, 500);
  writeFileSync(second!.path, readFileSync(second!.path, 'utf8').replace('second', 'sedond'));
  rmSync(join(folder, 'data.mdb'));
  const { store, notices } = await openAsGateway(t, storeOptions(folder));
  assert.deepEqual(store.table('rooms').get(0), { name: 'first' });
  assert.match(notices[0]!.body, /damaged too: 2/);
});

test('with no backup the empty start is announced, and damaged files do not pile up', async (t) => {
  const folder = scratchFolder();
  for (let round = 0; round < 5; round++) {
    writeFileSync(join(folder, 'data.mdb'), 'not a store'.repeat(2000));
    const { store, notices } = await openAsGateway(t, storeOptions(folder));
    assert.match(notices[0]!.body, /has started empty/);
    await store.close();
  }
  const kept = readdirSync(folder).filter((name) => name.includes('damaged'));
  assert.deepEqual(kept, ['data.mdb.damaged-3', 'data.mdb.damaged-4', 'data.mdb.damaged-5']);
});

test('a first start has nothing to announce, and a garbled lock.mdb is no damage', async (t) => {
  const first = await openAsGateway(t);
  assert.deepEqual(first.notices, []);
  await first.store.close();
  writeFileSync(join(first.folder, 'lock.mdb'), 'garbage');
  assert.deepEqual((await openAsGateway(t, storeOptions(first.folder))).notices, []);
});

const renameField: Migration = ({ rooms = [], ...others }) => ({
  ...others,
  rooms: rooms.filter(({ key }) => key !== 1).map(({ key, row }: any) => ({ key, row: { title: row.name } })),
});
const addFloor: Migration = ({ rooms = [], ...others }) => ({
  ...others,
  rooms: rooms.map(({ key, row }: any) => ({ key, row: { ...row, floor: row.title.length } })),
});
const twoFormatsOn = (folder: string) => ({ ...storeOptions(folder), migrations: [renameField, addFloor] });

test('an older store is backed up and then migrated step by step, once', async (t) => {
  const folder = await usedFolder();
  await rename(folder, 'Hall');
  for (let start = 0; start < 2; start++) {
    const { store } = await openAsGateway(t, twoFormatsOn(folder));
    assert.deepEqual(store.table('rooms').get(0), { title: 'Hall', floor: 4 });
    assert.equal(store.table('rooms').get(1), undefined);
    assert.deepEqual(store.table('tokens').get('t'), { scope: 'admin' });
    await store.close();
  }
  const before = JSON.parse(readFileSync(join(folder, 'backups/before-format-3.json'), 'utf8'));
  assert.deepEqual([before.version, before.tables.rooms[0].row], [1, { name: 'Hall' }]);
});

test('an older backup is migrated when it replaces a damaged store', async (t) => {
  const folder = await usedFolder();
  await rename(folder, 'Hall');
  truncateSync(join(folder, 'data.mdb'));
  const { store } = await openAsGateway(t, twoFormatsOn(folder));
  assert.deepEqual(store.table('rooms').get(0), { title: 'Hall', floor: 4 });
});

test('a migration that fails leaves the store as it was', async () => {
  const folder = await usedFolder();
  const before = readFileSync(join(folder, 'data.mdb'));
  const migrations = [renameField, () => assert.fail('bad step')];
  await assert.rejects(openWithRecovery({ ...storeOptions(folder), migrations }), /1 to 3, and is unchanged: bad step/);
  assert.ok(before.equals(readFileSync(join(folder, 'data.mdb'))));
});

test('a newer store is refused untouched, and so is its backup', async () => {
  const folder = scratchFolder();
  const newer = await openStore(twoFormatsOn(folder));
  await newer.commit([newer.table('rooms').put(0, {})]);
  await newer.close();
  const before = readFileSync(join(folder, 'data.mdb'));
  const words = /written by a newer version of ycznwl \(format 3; this version reads up to 1\)/;
  await assert.rejects(openWithRecovery(storeOptions(folder)), words);
  await assert.rejects(openStore(storeOptions(folder)), words);
  assert.ok(before.equals(readFileSync(join(folder, 'data.mdb'))));
  rmSync(join(folder, 'data.mdb'));
  await assert.rejects(openWithRecovery(storeOptions(folder)), words);
});

test('one gateway at a time has the folder, by whatever path, and commands work beside it', async (t) => {
  const folder = join(scratchFolder(), 'a long way down '.repeat(10));
  const first = await openAsGateway(t, storeOptions(folder));
  const alias = join(scratchFolder(), 'alias');
  symlinkSync(folder, alias);
  await assert.rejects(openWithRecovery(storeOptions(alias)), /Another gateway is already running/);
  await assert.rejects(openStore(twoFormatsOn(folder)), /a gateway is using it/);
  await first.store.close();
  await openAsGateway(t, storeOptions(alias));
});

test('a data directory that is a file is refused in words', async () => {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, '');
  await assert.rejects(openWithRecovery(storeOptions(path)), /cannot be used: a file is in its place/);
});

test("every file is private, and belongs to the folder's owner even when root made it", async (t) => {
  const folder = join(scratchFolder(), 'data');
  mkdirSync(folder);
  const owner = process.getuid!() === 0 ? 4242 : process.getuid!();
  chownSync(folder, owner, process.getgid!());
  await usedFolder(folder);
  await openAsGateway(t, storeOptions(folder));
  const found = (readdirSync(folder, { recursive: true }) as string[]).sort().map((name) => {
    const { mode, uid } = statSync(join(folder, name));
    return [name, (mode & 0o777).toString(8), uid];
  });
  assert.deepEqual(found, [
    ['backups', '700', owner],
    ['backups/auto-000001-r1.json', '600', owner],
    ['data.mdb', '600', owner],
    ['gateway.sock', '600', owner],
    ['lock.mdb', '600', owner],
  ]);
});
