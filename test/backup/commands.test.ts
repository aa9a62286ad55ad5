import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { automaticBackups } from '../../runtime/store/backup-files.ts';
import { inspectStore } from '../../runtime/store/inspect-store.ts';
import { DAMAGES } from '../store/damages.ts';
import { configurationOf, furnish } from '../store/furnishing.ts';
import { openAsGateway } from '../store/opening.ts';
import { eventually } from '../support/eventually.ts';
import { GatewayProcess, runCommand } from '../support/gateway-process.ts';
import { scratchFolder } from '../support/scratch.ts';

const inFolder = (folder: string, ...words: string[]) => runCommand([...words, '--data-dir', folder]);

test('backup and restore work whether or not the gateway runs', async (t) => {
  const gateway = await GatewayProcess.start(t, { bus: 'sim://' });
  await furnish(gateway);
  const before = await configurationOf(gateway);
  const saved = scratchFolder();
  assert.equal((await inFolder(gateway.folder, 'backup', saved)).code, 0);
  const file = join(saved, readdirSync(saved)[0]!);
  assert.equal(statSync(file).mode & 0o777, 0o600);

  await gateway.ok('POST', '/rooms', { name: 'Stray' });
  const live = await inFolder(gateway.folder, 'restore', file);
  assert.match(live.stdout, /^Restored: rooms \d, devices \d, scenes 1, workflows 2, addresses 3\.\n$/, live.stderr);
  assert.deepEqual(await configurationOf(gateway), before);

  await gateway.stop();
  writeFileSync(file, (await inFolder(gateway.folder, 'backup')).stdout);
  const folder = join(scratchFolder(), 'new box');
  assert.equal((await inFolder(folder, 'restore', file)).code, 0);
  assert.equal(automaticBackups(folder).length, 1);
  assert.deepEqual(await configurationOf(await GatewayProcess.start(t, { bus: 'sim://', folder })), before);
});

test('a wrong directory or file is named, and nothing is made', async () => {
  const folder = join(scratchFolder(), 'typo');
  assert.match((await inFolder(folder, 'backup')).stderr, /there is no store in .*typo/);
  assert.match((await inFolder(folder, 'restore', 'nowhere.json')).stderr, /no such file.*nowhere\.json/);
  const refused = await inFolder(folder, 'restore', 'package.json');
  assert.deepEqual([refused.code, existsSync(folder)], [1, false]);
  assert.match(refused.stderr, /not a ycznwl backup/);
});

test('after a kill and damage the first start has the house, its tokens and its password, and says so', async (t) => {
  const gateway = await GatewayProcess.start(t, { args: ['--bus', 'sim://'], withToken: false });
  const password = { password: 'correct horse battery' };
  gateway.token = (await gateway.ok('POST', '/auth/setup', password)).token;
  await furnish(gateway);
  const before = await configurationOf(gateway);
  await eventually(() => readFileSync(automaticBackups(gateway.folder)[0]!.path).includes('mqtt.password'), 'a backup');

  for (const damage of ['cut in half', 'overwritten after its headers']) {
    await gateway.kill();
    DAMAGES[damage]!(join(gateway.folder, 'data.mdb'));
    if (damage === 'cut in half') {
      const made = await inFolder(gateway.folder, 'token', 'create', '--name', 'rescue');
      assert.match(made.stdout, /^\S+\n$/, made.stderr);
      gateway.token = made.stdout.trim();
    }
    await gateway.start();
    await gateway.connected();
    assert.deepEqual(await configurationOf(gateway), before);
    const { notifications } = await gateway.ok('GET', '/notifications');
    assert.deepEqual(
      notifications.map(({ title }: any) => title),
      ['The store was restored from a backup'],
    );
    await gateway.ok('POST', '/auth/sign-in', password);
  }
});

test('a second gateway is refused, and a killed one leaves no lock', async (t) => {
  const gateway = await GatewayProcess.start(t);
  const second = await inFolder(gateway.folder, 'serve', '--listen', '127.0.0.1:0');
  assert.equal(second.code, 1);
  assert.match(second.stderr, /^ycznwl: Another gateway is already running on the data directory/);
  await gateway.kill();
  await gateway.start();
  await gateway.ok('POST', '/rooms', { name: 'Hall' });
});

test('a command works beside a gateway that commits without a pause', async (t) => {
  const { store, folder } = await openAsGateway(t);
  const runs = store.table('waiting_runs');
  await store.commit(Array.from({ length: 4000 }, (_, at) => runs.put(at, 'x'.repeat(1000))));
  let made: Awaited<ReturnType<typeof inFolder>> | undefined;
  void inFolder(folder, 'token', 'create', '--name', 'busy').then((result) => {
    made = result;
  });
  for (let count = 0; !made; count++) await store.commit([runs.put(4000 - (count % 50), count)]);
  assert.deepEqual([made.code, made.stderr], [0, '']);
  assert.equal(store.table('tokens').keys().length, 1);
  assert.equal(inspectStore(join(folder, 'data.mdb'), 1).state, 'whole');
});
