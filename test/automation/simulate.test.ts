import assert from 'node:assert/strict';
import { test } from 'node:test';
import { House } from '../support/house.ts';
import {
  action,
  change,
  condition,
  control,
  delay,
  executions,
  importFlow,
  manual,
  pathOf,
  telegram,
  workflow,
  write,
} from './flows.ts';
import { startSink } from './http-sink.ts';

test('a dry run tells the path and what would be sent, and touches nothing', async (t) => {
  const house = await House.start(t, { settings: { 'location.timezone': 'UTC' } });
  const sink = await startSink(t);
  const lamp = await house.device('light', { power: { write: '1/1/1' } });
  const sensor = await house.device('sensor_motion', { motion: { status: '3/0/1' } });
  const scene = await house.ok('POST', '/scenes', {
    name: 'Night',
    actions: [{ device_uuid: lamp.uuid, action: 'turn_on' }],
  });
  const parts = {
    manual,
    moved: change(sensor, 'motion'),
    wait: delay(120),
    night: condition('schedule_match', { from: '22:00', to: '06:00' }),
    flip: control(lamp, 'toggle'),
    scene: action('scene_exec', { scene_uuid: scene.uuid }),
    call: action('http_request', { url: `${sink.url}/{{trigger.new_value}}` }),
    publish: action('mqtt_publish', { topic: 'moved', broker_uri: `tcp://127.0.0.1:${sink.port}` }),
    tell: action('notify', { body: '{{trigger.device_name}}' }),
    day: write('2/0/1', '21.5', '9.001'),
  };
  const made = await importFlow(
    house,
    workflow(parts, ['moved -> wait -> night:true -> flip -> scene -> call -> publish -> tell', 'night:false -> day']),
  );
  const simulate = (request: object) =>
    house.ok('POST', `${pathOf(made)}/simulate`, { trigger_uuid: made.flow_data.triggers[1].uuid, ...request });

  const night = await simulate({
    time: '2026-01-01T21:59:00Z',
    trigger_data: { new_value: true },
    devices: { [lamp.uuid]: { power: true } },
  });
  assert.equal(night.status, 'completed');
  assert.deepEqual(
    night.path.map(({ label }) => label),
    ['wait', 'night', 'flip', 'scene', 'call', 'publish', 'tell'],
  );
  assert.deepEqual(
    night.sends.map(({ kind, summary, after_ms }) => `${after_ms} ${kind}: ${summary}`),
    [
      'telegram: write 00 to 1/1/1',
      'scene: Night',
      `http: GET ${sink.url}/true`,
      `mqtt: moved on 127.0.0.1:${sink.port}`,
      'notification: Test',
    ].map((line) => `120000 ${line}`),
  );
  const day = await simulate({});
  assert.deepEqual(
    day.sends.map(({ detail }) => detail),
    [{ address: '2/0/1', service: 'write', payload: '0c33', short: false }],
  );

  const untouched = [
    house.link.take(),
    sink.seen,
    await executions(house),
    (await house.ok('GET', '/notifications')).notifications,
  ];
  assert.deepEqual(untouched, [[], [], [], []]);
  assert.deepEqual(
    [await house.statusOf(lamp), await house.statusOf(sensor), await house.ok('GET', pathOf(made))],
    [{}, {}, made],
  );

  const wrong: [object, RegExp][] = [
    [{ trigger_uuid: 'other' }, /^trigger_uuid must be/],
    [{ time: 'tonight' }, /^time must be/],
    [{ devices: { nothing: {} } }, /^devices: device nothing not found/],
    [{ devices: { [lamp.uuid]: { power: 'dim' } } }, /power is not a value/],
    [{ flow_data: {} }, /^validation failed/],
  ];
  for (const [body, words] of wrong) await house.refused('POST', `${pathOf(made)}/simulate`, body, 400, words);
});

test('left to itself, a dry run takes a value that would have fired the trigger', async (t) => {
  const house = await House.start(t);
  const sensor = await house.device('sensor_motion', { motion: { status: '3/0/1' }, co2: { status: '3/0/2' } });
  const cases: [object, unknown][] = [
    [change(sensor, 'motion', 'is_true'), true],
    [change(sensor, 'co2', 'gt', '900'), 901],
    [telegram('1/0/1', { compare_op: 'eq', compare_value: 'off' }), false],
  ];
  for (const [it, expected] of cases) {
    const { trigger_data } = await house.ok(
      'POST',
      `${pathOf(await importFlow(house, workflow({ it }, [])))}/simulate`,
    );
    assert.equal(trigger_data.new_value ?? trigger_data.knx_value, expected);
  }
});
