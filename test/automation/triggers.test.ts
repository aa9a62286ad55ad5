import assert from 'node:assert/strict';
import { test } from 'node:test';
import { httpRequest } from '../support/api-client.ts';
import { House } from '../support/house.ts';
import { chain, change, control, executions, fromTrigger, hook, pathOf, telegram, workflow, write } from './flows.ts';

const HOUR = 3_600_000;
const BERLIN = { latitude: 52.52, longitude: 13.405, timezone: 'Europe/Berlin' };
const send = write('2/0/1');

/** Which of the telegrams got an answer. */
async function answered(house: House, ...telegrams: Parameters<House['press']>[]) {
  const answers: boolean[] = [];
  for (const each of telegrams) answers.push((await house.press(...each)).length > 0);
  return answers.map(Number).join('');
}

const bytes = (address: string, ...values: number[]) => values.map((value): [string, number[]] => [address, [value]]);

test('a device event fires on each change for which the comparison holds', async (t) => {
  const house = await House.start(t);
  const sensor = await house.device('sensor_co2', { co2: { status: '3/0/1', dpt: '5.010' } }, { name: 'Air' });
  const expected = {
    changed: '11011',
    eq: '01000',
    ne: '10011',
    gt: '00010',
    gte: '01010',
    lt: '10001',
    lte: '11001',
    is_true: '11010',
    is_false: '00001',
  };
  for (const [operator, answers] of Object.entries(expected)) {
    const made = await house.activate(chain({ it: change(sensor, 'co2', operator, '20'), send }));
    assert.equal(await answered(house, ...bytes('3/0/1', 10, 20, 20, 30, 0)), answers, operator);
    await house.ok('DELETE', pathOf(made));
  }
  assert.deepEqual((await executions(house))[0]!.trigger_data, {
    ...{ device_uuid: sensor.uuid, device_name: 'Air', property: 'co2' },
    ...{ old_value: 30, new_value: 0, device_status: { co2: 0 } },
  });
});

test('names and booleans compare, across an edit of the device', async (t) => {
  const house = await House.start(t);
  const ac = await house.device('ac', { power: { write: '5/0/1' }, mode: { write: '5/1/1' } });
  const parts = { cool: change(ac, 'mode', 'eq', 'cool'), on: change(ac, 'power', 'eq', 'true') };
  const relay = write('2/0/1', fromTrigger('device_status.mode'), '16.000');
  await house.activate(workflow({ ...parts, relay }, ['cool -> relay', 'on -> relay']));
  assert.equal(await answered(house, ['5/1/1', [1]], ['5/1/1', [3]], ['5/0/1', 0], ['5/0/1', 1]), '0101');
  await house.ok('PUT', `/devices/${ac.id}`, {
    config: { bindings: { mode: { write: '5/1/2', values: { heat: 0, cool: 7 } } } },
  });
  assert.equal(await answered(house, ['5/1/2', [0]], ['5/1/2', [7]]), '01');
});

test('answers to start-up reads fire nothing but a changed alarm', async (t) => {
  const house = await House.start(t);
  const sensor = await house.device('sensor_motion', { motion: { status: '3/0/1' }, smoke: { status: '3/0/2' } });
  await house.activate(chain({ it: change(sensor, 'motion'), send: write('2/0/1') }));
  await house.activate(chain({ it: telegram('3/0/1'), send: write('2/0/2') }));
  await house.activate(chain({ it: change(sensor, 'smoke', 'is_true'), send: write('2/0/3') }));
  house.link.values.set('3/0/1', 1).set('3/0/2', 1);
  for (const expected of [[['2/0/3', 1]], []]) {
    await house.restart();
    await house.clock.advance(10_000);
    assert.deepEqual(await house.statusOf(sensor), { motion: true, smoke: true });
    assert.deepEqual(house.link.take(), expected);
  }
});

test('a telegram trigger filters by kind, length and value', async (t) => {
  const house = await House.start(t);
  const kinds: Parameters<House['press']>[] = [
    ['1/0/1', 0],
    ['1/0/1', 0],
    ['1/0/1', 0, 'read'],
    ['1/0/1', 1, 'response'],
    ['1/0/1', [1, 2]],
  ];
  const cases: [object, string][] = [
    [{}, '11110'],
    [{ knx_dpt: '', knx_event_types: null }, '11111'],
    [{ knx_event_types: ['read', 'response'] }, '00110'],
    [{ compare_op: 'is_false' }, '11000'],
    [{ compare_op: 'eq', compare_value: 'on' }, '00010'],
    [{ compare_op: 'changed', knx_addresses: ['1/0/1', '2049'] }, '10010'],
    [{ knx_dpt: null, compare_op: 'gt', compare_value: '257' }, '00001'],
  ];
  for (const [fields, expected] of cases) {
    const made = await house.activate(chain({ it: telegram('1/0/1', fields), send }));
    assert.equal(await answered(house, ...kinds), expected, JSON.stringify(fields));
    await house.ok('DELETE', pathOf(made));
  }
});

test('a telegram trigger decodes its value, and keeps the last one for each address', async (t) => {
  const house = await House.start(t);
  await house.activate(
    chain({ it: telegram('', { knx_addresses: ['1/0/1', '1/0/2'], knx_dpt: '9', compare_op: 'changed' }), send }),
  );
  const [warm, invalid] = [
    [0x0c, 0x33],
    [0x7f, 0xff],
  ];
  assert.equal(await answered(house, ['1/0/1', warm], ['1/0/1', invalid], ['1/0/1', warm], ['1/0/2', warm]), '1001');
  assert.deepEqual((await executions(house))[0]!.trigger_data, {
    ...{ knx_address: '1/0/2', knx_command: 'write', knx_dpt: '9', knx_value: 21.5, knx_source: '1.1.5' },
  });

  const text = (word: string) => [...Buffer.from(word.padEnd(14, '\0'))];
  await house.activate(chain({ it: telegram('1/0/3', { knx_dpt: '16.000', compare_op: 'changed' }), send }));
  await house.activate(
    chain({ it: telegram('1/0/4', { knx_dpt: '16.000', compare_op: 'eq', compare_value: 'open' }), send }),
  );
  assert.equal(await answered(house, ['1/0/3', text('a')], ['1/0/3', text('a')], ['1/0/3', text('b')]), '101');
  assert.equal(await answered(house, ['1/0/4', text('shut')], ['1/0/4', text('open')]), '01');
});

test("the gateway's own telegrams change devices, and fire no telegram trigger", async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light', { power: { write: '1/1/1' } });
  await house.activate(chain({ it: telegram('1/0/1'), on: control(lamp, 'turn_on') }));
  await house.activate(chain({ it: telegram('1/1/1'), send: write('2/0/1') }));
  await house.activate(chain({ it: change(lamp, 'power'), send: write('2/0/2') }));
  assert.deepEqual(await house.press('1/0/1', 1), [
    ['1/1/1', 1],
    ['2/0/2', 1],
  ]);
});

test("cron follows the gateway's time zone, and a change of it", async (t) => {
  const house = await House.start(t);
  await house.ok('PUT', '/system/location', BERLIN);
  const made = await house.activate(
    chain({ it: { trigger_type: 'cron', config: { expression: '0 13 * * *' } }, send }),
  );
  assert.equal(made.flow_data.triggers[0].cron_expr, '0 13 * * *');
  assert.equal((await house.ok('GET', pathOf(made))).next_run_at, '2026-06-15T11:00:00.000Z');
  await house.ok('PUT', '/system/location', { ...BERLIN, timezone: 'UTC' });
  await house.clock.advance(24 * HOUR);
  assert.deepEqual(
    (await executions(house)).map((run) => run.started_at),
    ['2026-06-15T13:00:00.000Z'],
  );
});

test('what has fired stays fired when the clock is set back across a restart', async (t) => {
  const house = await House.start(t, { settings: { 'location.timezone': 'UTC' } });
  await house.activate(chain({ it: { trigger_type: 'cron', cron_expr: '30 10 * * *' }, send }));
  await house.clock.advance(HOUR);
  await house.stop();
  house.clock.jumpTo('2026-06-15T10:00:00Z');
  await house.start();
  await house.clock.advance(HOUR);
  assert.equal(house.link.take().length, 1);
});

test('a sun event fires with its offset, and follows a change of location', async (t) => {
  const house = await House.start(t);
  await house.ok('PUT', '/system/location', { ...BERLIN, longitude: -9 });
  await house.activate(chain({ it: { trigger_type: 'sun_event', sun_event: 'sunset', sun_offset_min: -30 }, send }));
  await house.ok('PUT', '/system/location', BERLIN);
  const { sunset } = await house.ok('GET', '/system/sun-times');
  await house.clock.advance(24 * HOUR);
  const runs = await executions(house);
  assert.deepEqual(
    runs.map((run) => Date.parse(run.started_at)),
    [Date.parse(sunset) - HOUR / 2],
  );
  assert.deepEqual(runs[0]!.trigger_data, { new_value: 'sunset', source: 'system' });
});

test('a webhook takes JSON, a form, text or nothing, without a bearer token', async (t) => {
  const house = await House.start(t);
  const made = await house.activate(chain({ it: hook('front door'), send }));
  const url = `${house.url}/api/v1/automation/webhooks/front%20door`;
  const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
  const cases: [string, Record<string, string>, string, unknown][] = [
    ['', form, '\uFEFF{"who": "a=b"}', { who: 'a=b' }],
    ['', form, 'who=the+post', { who: 'the post' }],
    ['', {}, 'ring', 'ring'],
    ['', {}, '', {}],
    ['?who=me', {}, '', { who: 'me' }],
  ];
  for (const [query, headers, body, webhook_payload] of cases) {
    assert.equal((await httpRequest(url + query, 'POST', headers, body)).status, 200);
    assert.deepEqual((await executions(house))[0]!.trigger_data, { webhook_payload });
  }
  assert.equal((await httpRequest(url, 'POST', {}, '['.repeat(30_000) + ']'.repeat(30_000))).status, 200);
  assert.ok(JSON.stringify((await executions(house))[0]).length < 5000);
  assert.equal((await httpRequest(url, 'POST', { 'Content-Type': 'application/json' }, '{')).status, 400);
  assert.equal((await httpRequest(url, 'POST', {}, 'x'.repeat(65_537))).status, 413);
  await house.ok('POST', `${pathOf(made)}/disable`);
  assert.equal((await httpRequest(url, 'POST')).status, 404);
});

test('webhook calls and wrong tokens are rate-limited', async (t) => {
  const house = await House.start(t);
  await house.activate(chain({ it: hook('right'), send }));
  const call = async (token: string) => (await house.call('POST', `/automation/webhooks/${token}`, {}, '')).code;
  for (const [token, code] of [
    ['right', 200],
    ['wrong', 404],
  ] as const) {
    for (let count = 0; count < 30; count++) assert.equal(await call(token), code);
    assert.deepEqual([await call(token), await call('right')], [429, 429]);
    await house.clock.advance(1000);
    assert.equal(await call('right'), 200);
  }
  assert.equal(house.link.take().length, 32);
});

test('a record is compared by its value, however that is spelt', async (t) => {
  const house = await House.start(t);
  const dimming = (address, compare_op, compare_value) =>
    chain({ it: telegram(address, { knx_dpt: '3.007', compare_op, compare_value }), send });
  await house.activate(dimming('1/0/1', 'eq', '9'));
  await house.activate(dimming('1/0/2', 'ne', '{ "step": 1, "direction": "increase" }'));
  assert.equal(await answered(house, ['1/0/1', 9], ['1/0/1', 1], ['1/0/2', 9], ['1/0/2', 1]), '1001');
  await assert.rejects(
    house.activate(dimming('1/0/3', 'eq', 'sideways')),
    /compare_value must be a value of DPT 3.007/,
  );
});
