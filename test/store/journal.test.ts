import assert from 'node:assert/strict';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import fc from 'fast-check';
import { JOURNAL_FILE, JOURNAL_REST_MS } from '../../runtime/store/journal.ts';
import type { Migration } from '../../runtime/store/migrations.ts';
import { encodeRow } from '../../runtime/store/row-format.ts';
import { encodeSlot, SLOT_SIZE, SLOTS } from '../../runtime/store/slot-file.ts';
import type { Store } from '../../runtime/store/store.ts';
import { DAMAGES } from './damages.ts';
import { copyAsAtPowerCut, openAsCommand, openAsGateway, storeOptions } from './opening.ts';

const rowsOf = (store: Store) => Object.fromEntries(store.table('waiting_runs').entries());
const journalOf = (folder: string) => join(folder, JOURNAL_FILE);
const put = (store: Store, rows: Record<string, unknown>) =>
  store.journal(Object.entries(rows).map(([key, row]) => ({ table: 'waiting_runs', key, row })));

function afterPowerCut(t: TestContext, folder: string, harm = (_copy: string) => {}) {
  const copy = copyAsAtPowerCut(folder);
  harm(copy);
  return openAsGateway(t, storeOptions(copy));
}

test('a row costs no transaction, survives power cuts, and is in the store after a clean stop', async (t) => {
  const { store, folder } = await openAsGateway(t);
  assert.ok(!existsSync(journalOf(folder)), 'a house where nothing waits has no journal');
  await put(store, { a: 'first' });
  const before = readFileSync(join(folder, 'data.mdb'));
  await put(store, { a: 'Küche\n💡 \u2028', b: 2 });
  assert.ok(before.equals(readFileSync(join(folder, 'data.mdb'))));
  const { mode, size } = statSync(journalOf(folder));
  assert.deepEqual([mode & 0o777, size], [0o600, SLOTS * SLOT_SIZE]);

  const second = await afterPowerCut(t, folder);
  await put(second.store, { c: 3 });
  const third = await afterPowerCut(t, second.folder);
  await third.store.close();
  assert.deepEqual([third.lines, existsSync(journalOf(third.folder))], [[], false]);
  const command = await openAsCommand(t, storeOptions(third.folder));
  assert.deepEqual(rowsOf(command.store), { a: 'Küche\n💡 \u2028', b: 2, c: 3 });
});

test('whatever was written, a power cut leaves the newest rows, and damage never an older one', async (t) => {
  const step = fc.record({
    way: fc.constantFrom('journal', 'journal', 'journal', 'commit', 'batch'),
    key: fc.constantFrom('a', 'b', 'c', 'd'),
    size: fc.constantFrom(undefined, 1, 1, 1, 3000, SLOT_SIZE),
  });
  const damage = fc.constantFrom(...Object.values(DAMAGES));
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 25 }), damage, async (steps, harm) => {
    const { store, folder } = await openAsGateway(t);
    const expected: Record<string, unknown> = { first: 0 };
    await put(store, expected);
    for (const [index, { way, key, size }] of steps.entries()) {
      const row = size && `${index}`.padEnd(size);
      const changes = [{ table: 'waiting_runs', key, row }] as const;
      if (way === 'batch') store.batched(() => [...changes]).markDirty();
      await (way === 'batch' ? store.flush() : store[way](changes));
      if (row) expected[key] = row;
      else delete expected[key];
      assert.deepEqual(Object.entries(rowsOf(store)), Object.entries(expected).sort());
      assert.equal(store.table('waiting_runs').get(key), row);
    }
    assert.deepEqual(rowsOf((await afterPowerCut(t, folder)).store), expected);
    const harmed = await afterPowerCut(t, folder, (copy) => harm(journalOf(copy)));
    for (const [key, row] of Object.entries(rowsOf(harmed.store))) assert.equal(row, expected[key]);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test('a torn page loses its own row alone, is reported, and the journal is made anew', async (t) => {
  const { store, folder } = await openAsGateway(t);
  await put(store, { a: 'old'.repeat(1000), b: 2 });
  const old = readFileSync(journalOf(folder));
  await put(store, { a: 'new'.repeat(1000) });
  const torn = await afterPowerCut(t, folder, (copy) =>
    writeFileSync(journalOf(copy), old.subarray(0, 512), { flag: 'r+' }),
  );
  assert.deepEqual(rowsOf(torn.store), { b: 2 });
  assert.match(torn.lines.join(), /runs\.journal is damaged or missing/);
  await put(torn.store, { c: 3 });
  const next = await afterPowerCut(t, torn.folder);
  assert.deepEqual([rowsOf(next.store), next.lines, torn.store.counters.store_journal_rows], [{ b: 2, c: 3 }, [], 1]);
});

test("a removed row does not come back from its slot, another slot or another store's journal", async (t) => {
  const [{ store, folder }, other] = [await openAsGateway(t), await openAsGateway(t)];
  await put(other.store, { x: 1, y: 2 });
  await put(store, { a: 1 });
  await store.commit([store.table('waiting_runs').remove('a')]);
  const page = readFileSync(journalOf(folder)).subarray(0, SLOT_SIZE);
  for (const harm of [
    () => {},
    (copy: string) => writeFileSync(journalOf(copy), Buffer.alloc(SLOTS * SLOT_SIZE, page)),
    (copy: string) => copyFileSync(journalOf(other.folder), journalOf(copy)),
  ]) {
    assert.deepEqual(rowsOf((await afterPowerCut(t, folder, harm)).store), {});
  }
});

test('rows beyond the slots go to the store, and freed slots are used again', async (t) => {
  const { store, folder } = await openAsGateway(t);
  const rows = Object.fromEntries(Array.from({ length: SLOTS + 5 }, (_, index) => [`run ${index}`, index]));
  await put(store, rows);
  assert.deepEqual([store.counters.store_journal_rows, store.counters.store_commits], [SLOTS, 1]);
  await store.commit([store.table('waiting_runs').remove('run 7')]);
  delete rows['run 7'];
  await put(store, { late: 1 });
  assert.equal(store.counters.store_journal_rows, SLOTS + 1);
  assert.deepEqual(rowsOf((await afterPowerCut(t, folder)).store), { ...rows, late: 1 });
});

test('while the journal cannot be written, rows go to the store', async (t) => {
  const { store, folder, clock, lines } = await openAsGateway(t);
  await put(store, { a: 1, b: 1 });
  rmSync(journalOf(folder));
  mkdirSync(journalOf(folder));
  await put(store, { a: 2 });
  await put(store, { c: 2 });
  assert.deepEqual(rowsOf((await afterPowerCut(t, folder)).store), { a: 2, b: 1, c: 2 });
  assert.equal(lines.filter((line) => line.includes('cannot be written')).length, 1);
  rmSync(journalOf(folder), { recursive: true });
  await clock.advance(JOURNAL_REST_MS);
  await put(store, { d: 3 });
  assert.deepEqual([store.counters.store_journal_rows, store.writeProblem], [3, '']);
});

test("a command leaves a running gateway's journal alone", async (t) => {
  const { store, folder } = await openAsGateway(t);
  await put(store, { a: 1 });
  const command = await openAsCommand(t, storeOptions(folder));
  await command.store.commit([command.store.table('tokens').put('t', {})]);
  await command.store.close();
  await put(store, { b: 2 });
  assert.deepEqual([rowsOf((await afterPowerCut(t, folder)).store), store.counters.store_commits], [{ a: 1, b: 2 }, 0]);
});

test('a store that replaces a lost one takes nothing from the old journal', async (t) => {
  const { store, folder } = await openAsGateway(t);
  await put(store, { a: 1 });
  const next = await afterPowerCut(t, folder, (copy) => DAMAGES['cut in half']!(join(copy, 'data.mdb')));
  assert.equal(next.notices.length, 1);
  await put(next.store, { b: 2 });
  assert.deepEqual(rowsOf((await afterPowerCut(t, next.folder)).store), { b: 2 });
});

test('an upgrade after a power cut migrates the rows of the journal too', async (t) => {
  const { store, folder } = await openAsGateway(t);
  await put(store, { a: 1 });
  const wrap: Migration = ({ waiting_runs = [] }) => ({
    waiting_runs: waiting_runs.map(({ key, row }) => ({ key, row: [row] })),
  });
  const options = { ...storeOptions(copyAsAtPowerCut(folder)), migrations: [wrap] };
  assert.deepEqual(rowsOf((await openAsGateway(t, options)).store), { a: [1] });
});

test('a page is laid out as format 1 has it', () => {
  const page = encodeSlot(3, { stamp: 7, row: encodeRow('waiting_runs', 'a', '{}') })!;
  assert.equal(page.toString('hex').replace(/(00)+$/, ''), '0f0031f8b6a63720306630323631207b7d');
});
