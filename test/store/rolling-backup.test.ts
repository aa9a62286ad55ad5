import assert from 'node:assert/strict';
import { readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { automaticBackups, saveAutomaticBackup } from '../../runtime/store/backup-files.ts';
import { RollingBackup } from '../../runtime/store/rolling-backup.ts';
import { eventually } from '../support/eventually.ts';
import { openAsGateway } from './opening.ts';

async function rollingOver(t: TestContext) {
  const opened = await openAsGateway(t);
  const failures: string[] = [];
  const rolling = new RollingBackup({ ...opened, onFailure: (problem) => failures.push(problem) });
  const change = (row: unknown) => opened.store.commit([opened.store.table('rooms').put(1, row)]);
  const revisions = () => automaticBackups(opened.folder).map(({ revision }) => revision);
  return { ...opened, rolling, failures, change, revisions };
}

test('a burst of changes is backed up once, a second later, and state is not backed up at all', async (t) => {
  const { store, clock, rolling, change, revisions } = await rollingOver(t);
  rolling.start();
  await change('a');
  await change('b');
  await clock.advance(1000);
  await eventually(() => revisions().length, 'a backup');
  await store.commit([store.table('waiting_runs').put(1, {})]);
  assert.equal(clock.runningTimers, 0);
  await rolling.stop();
  assert.deepEqual(revisions(), [2]);
});

test('a start catches up on a change that a kill left without a backup', async (t) => {
  const { clock, rolling, change, revisions } = await rollingOver(t);
  await change('a');
  rolling.start();
  await clock.advance(1000);
  await eventually(() => revisions().length, 'a backup');
});

test('a large backup is not rewritten at every edit, but stopping does not wait', async (t) => {
  const { clock, folder, rolling, change, revisions } = await rollingOver(t);
  rolling.start();
  await change('x'.repeat(800_000));
  await clock.advance(1000);
  await eventually(() => revisions().length, 'a backup');
  await change('small');
  await clock.advance(99_000);
  assert.equal(clock.runningTimers, 1);
  await rolling.stop();
  assert.match(readFileSync(automaticBackups(folder)[0]!.path, 'utf8'), /"small"/);
});

test('a backup that cannot be written is reported once and tried until it can', async (t) => {
  const { clock, folder, rolling, failures, change, revisions } = await rollingOver(t);
  writeFileSync(join(folder, 'backups'), 'in the way');
  rolling.start();
  await change('a');
  for (let attempt = 0; attempt < 3; attempt++) {
    await clock.advance(60_000);
    await eventually(() => clock.runningTimers === 1, 'the next attempt to be set');
  }
  rmSync(join(folder, 'backups'));
  await clock.advance(60_000);
  await eventually(() => revisions().length, 'a backup');
  assert.equal(failures.length, 1);
});

test('the newest three are kept, and the last of each of seven days', async (t) => {
  const { store, folder, change, revisions } = await rollingOver(t);
  for (let revision = 1; revision <= 30; revision++) {
    await change(revision);
    await saveAutomaticBackup(folder, await store.snapshot(['rooms']), 0);
    const day = new Date(Date.UTC(2026, 0, Math.ceil(revision / 3)));
    if (revision < 28) utimesSync(automaticBackups(folder)[0]!.path, day, day);
  }
  assert.deepEqual(revisions(), [30, 29, 28, 27, 24, 21, 18, 15, 12]);
});
