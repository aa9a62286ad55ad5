import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { inspectStore } from '../../runtime/store/inspect-store.ts';
import { openStore } from '../../runtime/store/open-store.ts';
import { type Store, TABLES } from '../../runtime/store/store.ts';
import { scratchFolder } from '../support/scratch.ts';
import { openAsCommand, storeOptions } from './opening.ts';

/** STORE_TRIALS=20 makes a longer hunt of it. */
const SCALE = Number(process.env.STORE_TRIALS ?? 1);

const size = fc.oneof({ arbitrary: fc.nat(900), weight: 12 }, fc.nat(5000), fc.nat(40_000), fc.constant(undefined));
const change = fc.record({ table: fc.constantFrom('devices', 'waiting_runs'), key: fc.nat(600), size });
const commits = (count: number, seed: number) =>
  fc
    .sample(
      fc.oneof(fc.array(change, { minLength: 1 }), fc.array(change, { minLength: 1, maxLength: 200, size: 'max' })),
      {
        numRuns: count,
        seed,
      },
    )
    .map((changes) => changes.map(({ size, ...at }) => ({ ...at, row: size === undefined ? size : 'x'.repeat(size) })));

const contentsOf = (store: Store) => JSON.stringify(TABLES.map((name) => [...store.table(name).entries()]));

test('no state that LMDB leaves is taken for damage', async (t) => {
  const { store, folder } = await openAsCommand(t);
  for (const [index, changes] of commits(60 * SCALE, 1).entries()) {
    await store.commit(index % 20 < 17 ? changes : changes.map(({ table, key }) => ({ table, key })));
    if (index % 50 === 49) {
      await store.commit([...store.table('devices').entries()].map(([key]) => store.table('devices').remove(key)));
    }
    assert.deepEqual(inspectStore(join(folder, 'data.mdb'), 1), { state: 'whole', format: 1, rows: [] }, `${index}`);
  }
});

test('random damage is either found, or leaves a store that reads the same and takes writes', async (t) => {
  const { store, folder } = await openAsCommand(t);
  for (const changes of commits(8, 2)) await store.commit(changes);
  const contents = contentsOf(store);
  await store.close();
  const sound = readFileSync(join(folder, 'data.mdb'));
  const harm = fc.record({
    page: fc.oneof({ arbitrary: fc.nat(sound.length / 4096 - 1), weight: 4 }, fc.nat(1)),
    offset: fc.oneof(fc.nat(160), fc.nat(4095)),
    length: fc.constantFrom(1, 1, 8, 512, 4096),
    fill: fc.oneof(fc.constantFrom([0], [255]), fc.array(fc.nat(255), { minLength: 7 })),
  });
  const target = scratchFolder();
  const verdicts = { whole: 0, damaged: 0, missing: 0 };
  for (const { page, offset, length, fill } of fc.sample(harm, { numRuns: 120 * SCALE, seed: 3 })) {
    const start = page * 4096 + offset;
    const bytes = Buffer.from(sound).fill(Buffer.from(fill), start, Math.min(start + length, sound.length));
    writeFileSync(join(target, 'data.mdb'), bytes);
    const { state } = inspectStore(join(target, 'data.mdb'), 1);
    verdicts[state]++;
    if (state !== 'whole') continue;
    const harmed = await openStore(storeOptions(target));
    const where = JSON.stringify({ page, offset, length, fill });
    assert.ok(contentsOf(harmed) === contents, where);
    await harmed.commit([harmed.table('waiting_runs').put('new', 'x'.repeat(20_000))]);
    await harmed.close();
    assert.equal(inspectStore(join(target, 'data.mdb'), 1).state, 'whole', where);
  }
  assert.ok(verdicts.whole > 10 && verdicts.damaged > 10, JSON.stringify(verdicts));
});

test('a row that goes bad while the store is open is not handed out or backed up', async (t) => {
  const { store, folder } = await openAsCommand(t);
  await store.commit([store.table('rooms').put(1, 'Kitchen')]);
  const bytes = readFileSync(join(folder, 'data.mdb'));
  bytes.write('Chicken', bytes.indexOf('Kitchen'));
  writeFileSync(join(folder, 'data.mdb'), bytes, { flag: 'r+' });
  assert.throws(() => store.table('rooms').get(1), /The store is damaged/);
  await assert.rejects(store.snapshot(['rooms']), /The store is damaged/);
});
