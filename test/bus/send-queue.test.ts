import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SEND_QUEUE_CAPACITY } from '../../runtime/bus/send-queue.ts';
import { GROUP_WRITE } from '../../runtime/bus/telegram.ts';
import { eventually } from '../support/eventually.ts';
import { House } from '../support/house.ts';

function sendMany(house, count) {
  const outcomes: string[] = [];
  for (let index = 0; index < count; index++) {
    house.parts.bus.send(index + 1, GROUP_WRITE, 1, (outcome) => outcomes.push(outcome));
  }
  return outcomes;
}

test('one frame is in flight, and the next follows its confirmation at once', async (t) => {
  const house = await House.start(t);
  house.link.holdsConfirmations = true;
  const outcomes = sendMany(house, 3);
  assert.deepEqual(house.link.take(), [['0/0/1', 1]]);
  house.link.confirm();
  assert.deepEqual([house.link.take(), outcomes], [[['0/0/2', 1]], ['confirmed']]);
});

test('the queue is bounded, and refuses what does not fit', async (t) => {
  const house = await House.start(t);
  const outcomes = sendMany(house, SEND_QUEUE_CAPACITY + 3);
  await house.settle();
  assert.equal(outcomes.filter((outcome) => outcome === 'confirmed').length, SEND_QUEUE_CAPACITY + 1);
  assert.equal(outcomes.filter((outcome) => outcome === 'queue_full').length, 2);
  assert.equal(house.parts.bus.counters.sends_refused, 2);
});

test('a command waits 3 s for the link, and after that is never sent', async (t) => {
  const house = await House.start(t);
  house.link.down();
  const early = sendMany(house, 1);
  await house.clock.advance(2000);
  const late = sendMany(house, 2);
  await house.clock.advance(999);
  assert.deepEqual(early, []);
  await house.clock.advance(1);
  assert.deepEqual(early, ['link_down']);
  house.link.up();
  await house.settle();
  assert.deepEqual([late, house.link.take().length], [['confirmed', 'confirmed'], 2]);
});

test('a command that a stalled bus held for half a minute is dropped', async (t) => {
  const house = await House.start(t);
  house.link.holdsConfirmations = true;
  const outcomes = sendMany(house, 2);
  await house.clock.advance(30_001);
  house.link.confirm();
  assert.deepEqual([outcomes, house.link.take()], [['confirmed', 'expired'], [['0/0/1', 1]]]);
});

test('a control call tells a negative confirmation, a missing one and a lost link apart', async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light', { power: { write: '1/1/1' } });
  const path = `/devices/${lamp.id}/control`;
  house.link.results.set('1/1/1', 'rejected');
  await house.refused('POST', path, { action: 'turn_on' }, 502, /1\/1\/1 got a negative confirmation/);
  house.link.results.set('1/1/1', 'unconfirmed');
  await house.refused('POST', path, { action: 'turn_on' }, 502, /not confirmed/);
  assert.deepEqual(await house.statusOf(lamp), {});

  house.link.down();
  const refusal = house.refused('POST', path, { action: 'turn_on' }, 503, /not connected/);
  await eventually(() => house.parts.bus.queueDepth, 'the command waits');
  await house.clock.advance(3000);
  await refusal;
  assert.equal((await house.ok('GET', `/devices/${lamp.id}`)).is_online, false);
});

test('with no bus set, the API says so, and a bus chosen on the page is used at once', async (t) => {
  const house = await House.start(t, { settings: { bus: undefined } });
  const lamp = await house.device('light', { power: { write: '1/1/1', status: '1/4/1' } });
  assert.equal((await house.ok('GET', '/system/status')).bus.state, 'unconfigured');
  await house.refused('POST', `/devices/${lamp.id}/control`, { action: 'turn_on' }, 503, /no bus is set/);

  await house.refused('PUT', '/system/settings', { bus: 'knx://x' }, 400, /^bus/);
  await house.ok('PUT', '/system/settings', { bus: 'sim://' });
  assert.equal((await house.control(lamp, 'turn_on')).code, 200);
  assert.deepEqual(await house.statusOf(lamp), { power: true });

  await house.restart();
  assert.equal((await house.ok('GET', '/system/status')).bus.url, 'sim://');
  await house.ok('PUT', '/system/settings', { bus: null });
  await eventually(() => house.parts.bus.status().state === 'unconfigured', 'the bus is left');
});

test('a pulse that was in flight when the link fell counts as unconfirmed, and its contact is released', async (t) => {
  const house = await House.start(t);
  const opener = await house.device('pulse', { pulse: { write: '6/0/1' } });
  house.link.holdsConfirmations = true;
  const reply = house.control(opener, 'turn_on');
  await eventually(() => house.link.sent.length, 'the pulse begins');
  house.link.holdsConfirmations = false;
  house.link.down();
  house.link.up();
  await house.clock.advance(500);
  assert.deepEqual([(await reply).code, house.link.take().map(([, payload]) => payload)], [502, [1, 0]]);
});
