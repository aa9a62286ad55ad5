import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BATCH_INTERVAL_MS } from '../../runtime/store/batching-store.ts';
import { StoreWriteError } from '../../runtime/store/store.ts';
import { eventually } from '../support/eventually.ts';
import { openAsCommand, storeOptions } from './opening.ts';

test('rows come back in key order after reopening, each table on its own', async (t) => {
  const { store, folder } = await openAsCommand(t);
  const rooms = store.table('rooms');
  const long = '厅'.repeat(100_000);
  await store.commit([
    rooms.put('__proto__', null),
    rooms.put(10, long),
    rooms.put('10', { name: 'Küche \ud800' }),
    rooms.put(9, 0),
    rooms.put('', false),
    rooms.put('gone', 1),
    rooms.remove('gone'),
    store.table('devices').put(0, 'other'),
  ]);
  await store.close();

  const reopened = (await openAsCommand(t, storeOptions(folder))).store.table('rooms');
  const expected = [
    [9, 0],
    [10, long],
    ['', false],
    ['10', { name: 'Küche \ud800' }],
    ['__proto__', null],
  ];
  assert.deepEqual([...reopened.entries()], expected);
  assert.equal(reopened.get(10), long);
  assert.equal(reopened.get('x'.repeat(5000)), undefined);
});

test('a commit with one impossible change makes none of them', async (t) => {
  const { store } = await openAsCommand(t);
  const rooms = store.table('rooms');
  const good = Array.from({ length: 600 }, (_, id) => rooms.put(id, id));
  await assert.rejects(store.commit([...good, rooms.put('x'.repeat(501), 1)]), RangeError);
  assert.deepEqual([...rooms.entries()], []);
  assert.equal(store.writeProblem, '');
});

test('commits land in the order asked, however long each takes', async (t) => {
  const { store } = await openAsCommand(t);
  const rooms = store.table('rooms');
  const large = store.commit(Array.from({ length: 2000 }, (_, id) => rooms.put(id, 'first')));
  await Promise.all([large, store.commit([rooms.put(1999, 'second')])]);
  assert.equal(rooms.get(1999), 'second');
  assert.equal(store.revision, 2);
});

test('state waits for the batch, is collected once, and leaves no timer behind', async (t) => {
  const { store, clock } = await openAsCommand(t);
  const states = store.table('device_states');
  let collected = 0;
  const batched = store.batched(() => [states.put(1, ++collected)]);
  assert.equal(clock.runningTimers, 0);
  batched.markDirty();
  await clock.advance(BATCH_INTERVAL_MS - 1);
  batched.markDirty();
  assert.equal(collected, 0);
  await clock.advance(1);
  await eventually(() => states.get(1) === 1, 'the batch');
  assert.equal(clock.runningTimers, 0);
  assert.equal(store.revision, 0);
});

test('closing writes the last batch though one source fails, and then refuses changes', async (t) => {
  const { store, folder, lines } = await openAsCommand(t);
  store.batched(() => assert.fail('broken source')).markDirty();
  store.batched(() => [store.table('device_states').put(1, 'on')]).markDirty();
  await store.close();
  assert.match(lines.join(), /broken source/);
  await assert.rejects(store.commit([store.table('rooms').put(1, 1)]), StoreWriteError);
  assert.equal((await openAsCommand(t, storeOptions(folder))).store.table('device_states').get(1), 'on');
});

test('a snapshot shows one moment, though commits are asked for while it is read', async (t) => {
  const { store } = await openAsCommand(t);
  const [rooms, scenes] = [store.table('rooms'), store.table('scenes')];
  await store.commit(Array.from({ length: 2000 }, (_, id) => rooms.put(id, 'x'.repeat(200))));
  const [snapshot] = await Promise.all([store.snapshot(['rooms', 'scenes']), store.commit([scenes.put(1, 'later')])]);
  const tables = JSON.parse(Buffer.concat(snapshot.json).toString());
  assert.equal(tables.rooms.length, 2000);
  assert.deepEqual(tables.scenes, []);
});
