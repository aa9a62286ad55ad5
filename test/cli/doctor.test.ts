import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkClock } from '../../runtime/cli/doctor/clock.ts';
import { eventually } from '../support/eventually.ts';
import { FakeInterface } from '../support/fake-interface.ts';
import { GatewayProcess, runCommand } from '../support/gateway-process.ts';
import { ManualClock } from '../support/manual-clock.ts';
import { scratchFolder } from '../support/scratch.ts';

const doctor = (folder) =>
  runCommand(['doctor', '--data-dir', folder], { YCZNWL_LISTEN: '127.0.0.1:0', YCZNWL_TIME_TRUST_CLOCK: 'true' });

async function startInterface(t) {
  const bus = await FakeInterface.start();
  t.after(() => bus.close());
  return bus;
}

test('a healthy gateway passes, and no second tunnel is opened to find that out', async (t) => {
  const bus = await startInterface(t);
  const gateway = await GatewayProcess.start(t, { bus: bus.url });
  assert.match((await doctor(gateway.folder)).stdout, /^warn +bus .*no telegram has come yet\n +Press a wall switch/m);

  await bus.send('1/1/1', 1);
  await eventually(async () => (await gateway.ok('GET', '/system/status')).bus.last_telegram_at, 'the telegram');
  const { code, stdout } = await doctor(gateway.folder);
  for (const topic of ['gateway', 'bus', 'serial port', 'mDNS']) assert.match(stdout, RegExp(`^ok +${topic} `, 'm'));
  assert.equal(code, 0, stdout);
  assert.equal(bus.connections, 1);
});

test('with no gateway running, the bus chosen on the web page is tried and left free', async (t) => {
  const bus = await startInterface(t);
  const gateway = await GatewayProcess.start(t);
  await gateway.ok('PUT', '/system/settings', { bus: bus.url });
  await gateway.stop();

  const { code, stdout } = await doctor(gateway.folder);
  assert.match(stdout, /^FAIL +gateway +none is running/m);
  assert.match(stdout, /^ok +bus +tunnel:.* can be connected to/m);
  assert.equal(code, 1);
  assert.equal(bus.isConnected, false);
  assert.deepEqual(bus.packetsOf(0x0420), []);

  bus.refusal = 0x24;
  assert.match((await doctor(gateway.folder)).stdout, /^FAIL +bus +tunnel:.* is disconnected\. .+\n +Check/m);
});

test('an empty machine is told where to begin, and stays empty', async () => {
  const folder = scratchFolder();
  const { stdout } = await doctor(join(folder, 'data'));
  assert.match(stdout, /^FAIL +bus +none is set\n +"ycznwl discover"/m);
  assert.match(stdout, /disk +\d+ MiB free; there is no store yet/);
  assert.deepEqual(readdirSync(folder), []);
});

test('a damaged store is reported, and left as it is', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'data.mdb'), 'not a store');
  assert.match((await doctor(folder)).stdout, /^FAIL +disk +the store is damaged.*\n +Restart the gateway/m);
  assert.deepEqual(readdirSync(folder), ['data.mdb']);
});

test('the clock fails only while schedules wait for it', () => {
  const folder = scratchFolder();
  const level = (isOverridden, at = folder) => checkClock(isOverridden, new ManualClock(), at).level;
  assert.deepEqual([level(false), level(true), level(false, join(folder, 'no timesyncd'))], ['FAIL', 'warn', 'ok']);
  writeFileSync(join(folder, 'synchronized'), '');
  assert.equal(level(false), 'ok');
});
