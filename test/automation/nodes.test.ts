import assert from 'node:assert/strict';
import { test } from 'node:test';
import { House } from '../support/house.ts';
import {
  action,
  chain,
  change,
  condition,
  control,
  execute,
  executions,
  fromTrigger,
  importFlow,
  lastLogs,
  literal,
  manual,
  telegram,
  transform,
  workflow,
  write,
} from './flows.ts';

const variable = (value: string) => ({ source: 'variable', value });

/** The handle by which a run leaves the condition. */
async function decision(house: House, it: object) {
  await execute(house, await importFlow(house, chain({ manual, it })));
  return (await lastLogs(house)).it!.handle;
}

test('the reaction leaves within the call that brought the telegram, before any clock is read', async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light', { power: { write: '1/1/1' } });
  const pressed = condition('numeric_compare', { left: fromTrigger('knx_value'), operator: 'eq', right: literal('1') });
  await house.activate(chain({ press: telegram('1/0/1'), pressed, on: control(lamp, 'turn_on') }));
  const sentBefore: number[] = [];
  for (const name of ['now', 'monotonic', 'timer'] as const) {
    const original = house.clock[name].bind(house.clock) as (...given: unknown[]) => any;
    t.mock.method(house.clock, name, (...given: unknown[]) => {
      sentBefore.push(house.link.sent.length);
      return original(...given);
    });
  }
  house.link.receive('1/0/1', 1);
  assert.deepEqual(house.link.take(), [['1/1/1', 1]]);
  assert.deepEqual(new Set(sentBefore), new Set([1]));
});

test('comparisons: numbers as numbers, booleans as 1 and 0, and the unknown as false', async (t) => {
  const house = await House.start(t);
  const unknown = variable('unset');
  const cases: [object, string, object | undefined, string][] = [
    [literal('10'), 'gt', literal('9'), 'true'],
    [literal('1.0'), 'eq', literal('true'), 'true'],
    [literal('false'), 'is_false', undefined, 'true'],
    [literal('cool'), 'ne', literal('heat'), 'true'],
    [literal(''), 'eq', literal('0'), 'false'],
    [unknown, 'ne', literal('1'), 'false'],
    [literal('1'), 'ne', unknown, 'false'],
    [literal('1'), 'gt', unknown, 'false'],
    [unknown, 'is_false', undefined, 'false'],
    [fromTrigger('constructor'), 'ne', literal('1'), 'false'],
  ];
  for (const [left, operator, right, expected] of cases) {
    const it = condition('numeric_compare', { left, operator, right });
    assert.equal(await decision(house, it), expected, JSON.stringify(it));
  }
});

test('a device state is false while unknown, and fails by name once the device is gone', async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light', { power: { write: '1/1/1' } }, { name: 'Porch' });
  const it = condition('device_state', { device_uuid: lamp.uuid, property: 'power', operator: 'ne', value: true });
  assert.equal(await decision(house, it), 'false');
  assert.equal((await lastLogs(house)).it!.compared, null);
  await house.press('1/1/1', 0);
  assert.equal(await decision(house, it), 'true');
  assert.equal((await lastLogs(house)).it!.compared, false);

  const made = await house.activate(
    workflow({ manual, it, on: control(lamp, 'turn_on') }, ['manual -> it', 'manual -> on']),
  );
  await house.ok('DELETE', `/devices/${lamp.id}`);
  await house.restart();
  await execute(house, made);
  for (const log of Object.values(await lastLogs(house))) assert.match(log.error_message, /"Porch".*deleted/);
  assert.equal((await executions(house))[0]!.status, 'failed');
});

test("a time window goes by the gateway's time zone unless it has its own", async (t) => {
  const house = await House.start(t, { settings: { 'location.timezone': 'Asia/Shanghai' } });
  const evening = { from: '17:30', to: '18:00', days: [1], from_type: '', to_offset_min: 0 };
  assert.equal(await decision(house, condition('schedule_match', evening)), 'true');
  assert.equal(await decision(house, condition('schedule_match', { ...evening, days: [0, 2] })), 'false');
  assert.equal(await decision(house, condition('schedule_match', { ...evening, timezone: 'UTC' })), 'false');
  assert.equal(await decision(house, condition('schedule_match')), 'true');
});

test('a value map sets its variable, and templates reach a device as numbers', async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light_dimmer', { brightness: { write: '1/2/1' } });
  const sensor = await house.device('sensor_motion', { motion: { status: '3/0/1' }, battery: { status: '3/0/2' } });
  const level = (input: string, mapping: object) =>
    transform('value_map', { input: fromTrigger(input), mapping, default: '0', output_key: 'level' });
  const dim = (brightness: string) => control(lamp, 'set_brightness', { brightness });
  await house.activate(
    chain({
      it: change(sensor, 'motion'),
      map: level('new_value', { true: 100, false: '20' }),
      dim: dim('{{ var.level }}'),
    }),
  );
  await house.activate(chain({ it: change(sensor, 'battery'), dim: dim('{{trigger.new_value}}') }));
  await house.activate(
    chain({
      it: telegram('1/0/1', { knx_dpt: '5.010' }),
      map: level('knx_value', { '7.0': '4' }),
      dim: dim('{{var.level}}0'),
    }),
  );

  assert.deepEqual(await house.press('3/0/1', 1), [['1/2/1', [255]]]);
  assert.deepEqual(await house.press('3/0/1', 0), [['1/2/1', [51]]]);
  assert.deepEqual(await house.press('3/0/2', [153]), [['1/2/1', [153]]]);
  assert.deepEqual(await house.press('1/0/1', [7]), [['1/2/1', [102]]]);
  assert.deepEqual(await house.press('1/0/1', [8]), [['1/2/1', [0]]]);
});

test('a read is answered from a device, and an unknown value sends nothing at all', async (t) => {
  const house = await House.start(t);
  const sensor = await house.device('sensor_temperature', { temperature: { status: '3/0/1' } });
  const targets = [
    { address: '2/0/1', dpt: '1.001', value: literal('true') },
    {
      address: '1/0/1',
      command_type: 'response',
      dpt: 'DPST-9-1',
      value: { source: 'device', value: `${sensor.uuid}.temperature` },
    },
  ];
  await house.activate(
    chain({ it: telegram('1/0/1', { knx_event_types: ['read'] }), answer: action('knx_send', { targets }) }),
  );
  assert.deepEqual(await house.press('1/0/1', 0, 'read'), []);
  assert.equal((await executions(house))[0]!.error_message, 'answer: the value for 1/0/1 is unknown');
  await house.press('3/0/1', [0x0c, 0x33]);
  house.link.receive('1/0/1', 0, 'read');
  await house.settle();
  assert.deepEqual(house.link.sent, [
    { address: '2/0/1', service: 'write', payload: 1 },
    { address: '1/0/1', service: 'response', payload: [0x0c, 0x33] },
  ]);
});

test('a scene reports its result to later nodes, and is not repeated for a failed action', async (t) => {
  const house = await House.start(t);
  const lamps = [
    await house.device('light', { power: { write: '1/1/1' } }),
    await house.device('light', { power: { write: '1/1/2' } }),
  ];
  const scene = await house.ok('POST', '/scenes', {
    name: 'Both',
    actions: lamps.map(({ uuid }) => ({ device_uuid: uuid, action: 'turn_on', delay: 100 })),
  });
  house.link.results.set('1/1/1', 'rejected');
  const report = write('2/0/1', { source: 'node_output', value: 'scene.success' });
  const made = await house.activate(
    chain({ manual, scene: action('scene_exec', { scene_uuid: scene.uuid }), report }, { retry_max: 2 }),
  );
  await execute(house, made);
  await house.clock.advance(60_000);
  assert.deepEqual(house.link.take(), [
    ['1/1/1', 1],
    ['1/1/2', 1],
    ['2/0/1', 0],
  ]);
  assert.deepEqual((await lastLogs(house)).scene!.output, {
    ...{ scene_uuid: scene.uuid, success: false, actions_executed: 1, actions_failed: 1, duration_ms: 200 },
  });
  assert.equal((await house.ok('GET', '/scenes/logs')).logs[0].source, 'automation');

  const run = await execute(
    house,
    await importFlow(house, chain({ manual, it: control({ uuid: scene.device_uuid }, 'activate_scene') })),
  );
  await house.clock.advance(150);
  await house.ok('POST', `/automation/executions/${run}/cancel`);
  await house.clock.advance(1000);
  assert.deepEqual(house.link.take(), [['1/1/1', 1]]);
});

test('a notification is filled in once', async (t) => {
  const house = await House.start(t);
  const parts = {
    press: telegram('1/0/1'),
    keep: action('set_variable', {
      key: '__proto__',
      value: literal('from {{trigger.knx_source}} {{var.none}}{{other.x}}'),
    }),
    tell: action('notify', {
      channel: 'system',
      title: 'On {{trigger.knx_address}}',
      body: '{{var.__proto__}}: {{trigger.knx_value}}',
    }),
  };
  await house.activate(chain(parts));
  await house.press('1/0/1', 1);
  const [{ title, body, level }] = (await house.ok('GET', '/notifications')).notifications;
  assert.deepEqual([title, body, level], ['On 1/0/1', 'from 1.1.5 {{other.x}}: true', 'info']);
});

test('a restarted run ends its waiting scenes, so that they never crowd out others', async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light', { power: { write: '1/1/1' } });
  const scene = (...actions) => house.ok('POST', '/scenes', { name: 'Stairs', actions });
  const off = { device_uuid: lamp.uuid, action: 'turn_off', delay: 60_000 };
  const inner = await scene({ device_uuid: lamp.uuid, action: 'turn_on' }, off);
  const outer = await scene({ device_uuid: inner.device_uuid, action: 'activate_scene' }, off);
  const starts = {
    '1/0/1': action('scene_exec', { scene_uuid: outer.uuid }),
    '1/0/2': control({ uuid: outer.device_uuid }, 'activate_scene'),
  };
  for (const [address, start] of Object.entries(starts)) {
    await house.activate(chain({ motion: telegram(address), start }, { exec_mode: 'restart' }));
    for (let count = 0; count < 140; count++) assert.deepEqual(await house.press(address, 1), [['1/1/1', 1]]);
    await house.clock.advance(120_000);
    assert.deepEqual(house.link.take(), [
      ['1/1/1', 0],
      ['1/1/1', 0],
    ]);
  }
});
