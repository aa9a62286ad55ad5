import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { startTimeBroadcast } from '../../runtime/bus/time-broadcast.ts';
import { WallTime } from '../../runtime/time/wall-time.ts';
import { House } from '../support/house.ts';
import { ManualClock } from '../support/manual-clock.ts';

const MINUTE = 60_000;
const BERLIN = { 'location.timezone': 'Europe/Berlin' };

async function houseAt(t: TestContext, time: string, settings: Record<string, unknown>) {
  const house = await House.start(t, { clock: new ManualClock(time) });
  await house.ok('PUT', '/system/settings', settings);
  await house.settle();
  return house;
}

async function sentWithin(house: House, ms: number) {
  await house.clock.advance(ms);
  return house.link.take();
}

test('nothing is sent until an address is set, or after it is cleared', async (t) => {
  const house = await houseAt(t, '2026-06-15T10:00:00Z', BERLIN);
  assert.deepEqual(await sentWithin(house, 120 * MINUTE), []);
  await house.ok('PUT', '/system/settings', { 'time.date_address': '0/0/2' });
  assert.deepEqual(await sentWithin(house, 0), [['0/0/2', [15, 6, 26]]]);
  await house.ok('PUT', '/system/settings', { 'time.date_address': null });
  assert.deepEqual(await sentWithin(house, 120 * MINUTE), []);
  assert.deepEqual(await house.press('0/0/2', 0, 'read'), []);
});

test('all three types carry the local time of the zone', async (t) => {
  const addresses = { 'time.time_address': '0/0/1', 'time.date_address': '0/0/2', 'time.date_time_address': '0/0/3' };
  // Saturday in UTC, and Sunday in the summer of Auckland.
  const house = await houseAt(t, '2026-01-31T20:15:30Z', { 'location.timezone': 'Pacific/Auckland', ...addresses });
  assert.deepEqual(house.link.take(), [
    ['0/0/1', [0xe0 | 9, 15, 30]],
    ['0/0/2', [1, 2, 26]],
    ['0/0/3', [126, 2, 1, 0xe0 | 9, 15, 30, 0x21, 0]],
  ]);
});

test('intervals count from local midnight', async (t) => {
  const settings = { ...BERLIN, 'time.time_address': '0/0/1', 'time.interval_min': 50 };
  const house = await houseAt(t, '2026-06-15T21:10:00Z', settings);
  assert.deepEqual(await sentWithin(house, 100 * MINUTE), [
    ['0/0/1', [0x20 | 23, 10, 0]],
    ['0/0/1', [0x20 | 23, 20, 0]],
    ['0/0/1', [0x40 | 0, 0, 0]],
    ['0/0/1', [0x40 | 0, 50, 0]],
  ]);
});

test('the end of summer time is sent as it happens, however long the interval', async (t) => {
  const settings = { ...BERLIN, 'time.date_time_address': '0/0/3', 'time.interval_min': 1440 };
  const house = await houseAt(t, '2026-10-25T00:30:00Z', settings);
  assert.deepEqual(await sentWithin(house, 180 * MINUTE), [
    ['0/0/3', [126, 10, 25, 0xe0 | 2, 30, 0, 0x21, 0]],
    ['0/0/3', [126, 10, 25, 0xe0 | 2, 0, 0, 0x20, 0]],
  ]);
});

test("a read is answered with the time of that moment, and another clock's write is not", async (t) => {
  const house = await houseAt(t, '2026-06-15T10:00:00Z', { ...BERLIN, 'time.time_address': '0/0/1' });
  await sentWithin(house, 7000);
  house.link.receive('0/0/1', [1, 2, 3]);
  house.link.receive('0/0/1', 0, 'read');
  await house.settle();
  assert.deepEqual(house.link.sent, [{ address: '0/0/1', service: 'response', payload: [0x20 | 12, 0, 7] }]);
});

test('no old time waits for the link: a fresh one follows the reconnect, and the setting of the clock', async (t) => {
  const house = await houseAt(t, '2026-06-15T10:59:00Z', { ...BERLIN, 'time.time_address': '0/0/1' });
  house.link.take();
  house.link.down();
  await house.clock.advance(MINUTE + 1000);
  house.link.up();
  assert.deepEqual(await sentWithin(house, 0), [['0/0/1', [0x20 | 13, 0, 1]]]);
  house.clock.jumpTo('2026-06-15T15:20:00Z');
  house.parts.wallTime.check();
  assert.deepEqual(await sentWithin(house, 0), [['0/0/1', [0x20 | 17, 20, 0]]]);
});

test('an untrusted clock is neither sent nor given in answer', async (t) => {
  const house = await houseAt(t, '2026-06-15T10:00:00Z', BERLIN);
  const timesyncFolder = join(house.folder, 'timesync');
  mkdirSync(timesyncFolder);
  const wallTime = new WallTime({ ...house.parts, trustOverride: () => false, timesyncFolder });
  const settings = Object.create(house.parts.settings, {
    get: { value: (key) => (key === 'time.time_address' ? '0/0/1' : house.parts.settings.get(key)) },
  });
  t.after(startTimeBroadcast({ ...house.parts, wallTime, settings }).stop);
  assert.deepEqual(await sentWithin(house, 90 * MINUTE), []);
  assert.deepEqual(await house.press('0/0/1', 0, 'read'), []);
  writeFileSync(join(timesyncFolder, 'synchronized'), '');
  wallTime.check();
  assert.deepEqual(await sentWithin(house, 0), [['0/0/1', [0x20 | 13, 30, 0]]]);
});
