import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bridgedHouse, setTopic, stateTopic, until } from '../mqtt/bridged-house.ts';
import { forwarding, onMessage } from '../mqtt/flows.ts';

const DIMMER = { power: { write: '1/1/1', status: '1/4/1' }, brightness: { write: '1/2/1', status: '1/5/1' } };
const ON = { action: 'turn_on' };

test("a device's status is retained, follows the bus, and goes with the device", async (t) => {
  const { house, broker, peer } = await bridgedHouse(t);
  const lamp = await house.device('light_dimmer', DIMMER);
  await house.press('1/4/1', 1);
  await house.press('1/5/1', [102]);
  await until(house, 'the state', () => peer.latest(stateTopic(lamp))?.includes('brightness'));

  const latecomer = await broker.watch(stateTopic(lamp));
  const retained = await until(house, 'the retained state', () => latecomer.latest(stateTopic(lamp)));
  assert.deepEqual(JSON.parse(retained), { power: true, brightness: 40 });

  await house.ok('DELETE', `/devices/${lamp.id}`);
  await until(house, 'the state is cleared', () => peer.latest(stateTopic(lamp)) === '');
  await house.ok('PUT', '/system/settings', { 'mqtt.url': null });
  await until(house, 'offline', () => peer.latest('ycznwl/status') === 'offline');
});

test('a control call, or a list of them, reaches the bus', async (t) => {
  const { house, command } = await bridgedHouse(t);
  const lamp = await house.device('light_dimmer', DIMMER);
  assert.deepEqual(await command(setTopic(lamp), '\ufeff{"action":"turn_on","params":null}\r\n'), [['1/1/1', 1]]);
  const calls = [{ action: 'set_brightness', params: { brightness: 40 } }, { action: 'turn_off' }];
  assert.deepEqual(await command(setTopic(lamp), calls), [
    ['1/2/1', [102]],
    ['1/1/1', 0],
  ]);
  house.link.results.set('1/1/1', 'rejected');
  await command(setTopic(lamp), ON);
  assert.match(house.logs.at(-1)!, /^warn: MQTT: the command on .* failed: .*negative confirmation/);
});

test('a bad command is logged with its cause and does nothing, and a flood of them is only counted', async (t) => {
  const { house, command } = await bridgedHouse(t);
  const lamp = await house.device('light_dimmer', DIMMER);
  const tooBright = { action: 'set_brightness', params: { brightness: 101 } };
  const cases = [
    [lamp, 'ON', /must be JSON/],
    [lamp, {}, /action is required/],
    [lamp, { action: 'constructor' }, /allowed: turn_on/],
    [lamp, [ON, tooBright], /brightness must be a number from 0 to 100/],
    [lamp, Array(9).fill(ON), /at most 8/],
    [lamp, { ...ON, padding: 'x'.repeat(5000) }, /characters long/],
    [{ uuid: 'nobody' }, ON, /nobody not found/],
    [{ uuid: lamp.id }, ON, /must name the device's uuid/],
  ] as const;
  for (const [device, payload, cause] of cases) {
    assert.deepEqual(await command(setTopic(device), payload), []);
    assert.match(house.logs.at(-1)!, cause);
  }
  for (let count = 0; count < 30; count++) await command(setTopic(lamp), 'ON');
  assert.match(house.logs.at(-1)!, /only counted/);
  await house.clock.advance(60_000);
  await command(setTopic(lamp), 'ON');
  assert.match(house.logs.at(-1)!, /must be JSON/);
});

test('a retained command is ignored, when it is published and at the next start', async (t) => {
  const { house, command } = await bridgedHouse(t);
  const lamp = await house.device('light_dimmer', DIMMER);
  assert.deepEqual(await command(setTopic(lamp), ON, { retain: true }), []);
  await house.restart();
  await until(house, 'a second refusal', () => house.logs.filter((line) => /it is retained/.test(line)).length === 2);
  assert.deepEqual(house.link.take(), []);
});

test('locks and garage doors take no command, even through scenes, until that is switched on', async (t) => {
  const { house, peer, command } = await bridgedHouse(t);
  const lock = await house.device('lock', { lock_state: { write: '2/1/1' } }, { name: 'Front door' });
  const garage = await house.device('garage', { move: { write: '2/1/2' } });
  const sceneOf = async (name: string, uuid: string, action: string) => {
    const scene = await house.ok('POST', '/scenes', { name, actions: [{ device_uuid: uuid, action }] });
    return { uuid: scene.device_uuid };
  };
  const outer = await sceneOf('Outer', (await sceneOf('Inner', lock.uuid, 'unlock')).uuid, 'activate_scene');
  const sendAll = async () => [
    ...(await command(setTopic(garage), { action: 'open' })),
    ...(await command(setTopic(lock), { action: 'lock' })),
    ...(await command(setTopic(outer), { action: 'activate_scene' })),
  ];
  assert.deepEqual(await sendAll(), []);
  assert.match(house.logs.at(-1)!, /"Front door" takes commands only while mqtt.control_locks is on/);

  await house.ok('PUT', '/system/settings', { 'mqtt.control_locks': true });
  await until(house, 'online again', () => peer.messages.filter(({ payload }) => payload === 'online').length === 2);
  assert.deepEqual(await sendAll(), [
    ['2/1/2', 0],
    ['2/1/1', 1],
    ['2/1/1', 0],
  ]);
});

test('what was deleted while the bridge was off, and what lay under an old prefix, is cleared', async (t) => {
  const { house, broker, peer } = await bridgedHouse(t);
  const [kept, gone] = [await house.device('light_dimmer', DIMMER), await house.device('light_dimmer', DIMMER)];
  await until(house, 'both states', () => peer.latest(stateTopic(kept)) && peer.latest(stateTopic(gone)));
  await house.ok('PUT', '/system/settings', { 'mqtt.url': null });
  await house.ok('DELETE', `/devices/${gone.id}`);
  await house.restart();
  await house.ok('PUT', '/system/settings', { 'mqtt.url': broker.url, 'mqtt.prefix': 'barn', 'mqtt.discovery': false });
  await until(house, 'the new state', () => peer.latest(stateTopic(kept, 'barn')));
  const left = new Set(peer.messages.map(({ topic }) => topic).filter((topic) => peer.latest(topic)));
  assert.deepEqual([...left].sort(), [stateTopic(kept, 'barn'), 'barn/status', 'ycznwl/status']);
});

test('the late will of an earlier connection is corrected', async (t) => {
  const { house, peer } = await bridgedHouse(t);
  await peer.publish('ycznwl/status', 'offline', { retain: true });
  await until(house, 'a correction', () => peer.messages.length === 3);
  assert.equal(peer.latest('ycznwl/status'), 'online');
});

test('overlapping filters fire each workflow once, and an oversized message is passed over', async (t) => {
  const { house, peer, command } = await bridgedHouse(t);
  await peer.publish('cellar/level', '1', { retain: true });
  await house.activate(forwarding({ mqtt_topic: 'cellar/#' }, '3/0/1'));
  await house.activate(forwarding({ mqtt_topic: '+/level' }, '3/0/2'));
  // The broker answers in order, so after two rounds the subscriptions stand.
  const roundTrip = () => command(setTopic({ uuid: 'nobody' }), ON);
  assert.deepEqual([await roundTrip(), await roundTrip()], [[], []]);

  await peer.publish('cellar/level', `${' '.repeat(300_000)}2`);
  await peer.publish('cellar/level', '3');
  assert.deepEqual((await roundTrip()).sort(), [
    ['3/0/1', [3]],
    ['3/0/2', [3]],
  ]);
  assert.equal(house.logs.filter((line) => line.includes('MQTT: connected')).length, 1);
});

test('the answer to a start-up read is published, but fires no workflow', async (t) => {
  const { house, peer, command } = await bridgedHouse(t);
  const lamp = await house.device('light', { power: DIMMER.power });
  await house.activate(forwarding({ mqtt_topic: stateTopic(lamp), mqtt_json_path: 'power' }, '3/0/1', '1'));
  await command(setTopic({ uuid: 'nobody' }), ON);
  house.link.values.set('1/4/1', 1);
  house.link.down();
  house.link.up();
  await until(house, 'the state', () => peer.latest(stateTopic(lamp)) === '{"power":true}', 100);
  house.link.receive('1/4/1', 0);
  await until(house, 'a reaction', () => house.link.sent.length > 0);
  assert.deepEqual(house.link.take(), [['3/0/1', 0]]);
});

test("a workflow that feeds itself through a device's state on the broker is stopped", async (t) => {
  const { house, command } = await bridgedHouse(t);
  const lamp = await house.device('light', { power: { write: '1/1/1' } });
  const toggle = { device_uuid: lamp.uuid, action: 'toggle' };
  const { uuid } = await house.activate(onMessage({ mqtt_topic: stateTopic(lamp) }, 'device_control', toggle));
  await command(setTopic({ uuid: 'nobody' }), ON);
  await command(setTopic(lamp), ON);
  const statusOf = async () => (await house.ok('GET', `/automation/workflows/${uuid}`)).status;
  await until(house, 'the loop guard', async () => (await statusOf()) === 'error');
});
