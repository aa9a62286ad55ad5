import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { forwarding } from '../../mqtt/flows.ts';
import { House } from '../../support/house.ts';

/** Gives the way to deliver a message, which resolves with the payloads that the workflow then wrote. */
async function listening(t: TestContext, trigger: Record<string, string>, dpt = '5', path = 'new_value') {
  const house = await House.start(t);
  await house.activate(forwarding(trigger, '1/1/1', dpt, path));
  return async (payload: string, { topic = trigger.mqtt_topic!, isOld = false } = {}) => {
    house.parts.messages.deliver(trigger.mqtt_topic!, { topic, payload, isOld, chain: 0 });
    await house.settle();
    return house.link.take().flatMap(([, sent]) => sent);
  };
}

test('every message of a button fires, but not one that the broker had retained', async (t) => {
  const deliver = await listening(t, { mqtt_topic: 'hall/button' });
  assert.deepEqual(await deliver('7', { isOld: true }), []);
  assert.deepEqual(await deliver('7'), [7]);
  assert.deepEqual(await deliver('7'), [7]);
});

test('a JSON path picks the value to compare, and a message without it is passed over', async (t) => {
  const trigger = {
    mqtt_topic: 'cellar',
    mqtt_json_path: '$.probes[1].celsius',
    compare_op: 'gt',
    compare_value: '20',
  };
  const deliver = await listening(t, trigger);
  assert.deepEqual(await deliver('\ufeff{"probes":[{},{"celsius":21}]}\r\n'), [21]);
  for (const payload of ['{"probes":[{},{"celsius":20}]}', '{"probes":[]}', '{"probes', '25', 'null', '']) {
    assert.deepEqual(await deliver(payload), [], payload);
  }
});

test('JSON that is nested too deeply is taken as text', async (t) => {
  const deliver = await listening(t, { mqtt_topic: 'deep' }, '16', 'mqtt_topic');
  assert.equal((await deliver('['.repeat(50_000) + ']'.repeat(50_000))).length, 14);
});

test('plain text is compared as text', async (t) => {
  const deliver = await listening(t, { mqtt_topic: 'plug', compare_op: 'eq', compare_value: 'ON' }, '1');
  assert.deepEqual([await deliver('OFF'), await deliver('ON')], [[], [1]]);
});

test('"changed" goes by the last value of each topic, a retained one included', async (t) => {
  const deliver = await listening(t, { mqtt_topic: 'rooms/+', compare_op: 'changed' }, '5', 'old_value');
  await deliver('1', { topic: 'rooms/a', isOld: true });
  await deliver('2', { topic: 'rooms/b', isOld: true });
  assert.deepEqual(await deliver('1', { topic: 'rooms/a' }), []);
  assert.deepEqual(await deliver('1', { topic: 'rooms/b' }), [2]);
});

test("a gateway's state fires only when the chosen property changes", async (t) => {
  const deliver = await listening(t, { mqtt_topic: 'barn/devices/abc/state', mqtt_json_path: 'power' }, '1');
  assert.deepEqual(await deliver('{"power":true,"brightness":10}'), [1]);
  assert.deepEqual(await deliver('{"power":true,"brightness":20}'), []);
  assert.deepEqual(await deliver('{"power":false}', { isOld: true }), []);
  assert.deepEqual(await deliver('{"power":true}'), [1]);
});

test('a filter that a broker would hang up on is refused, and a missing broker is pointed out', async (t) => {
  const house = await House.start(t);
  const { uuid } = await house.activate(forwarding({ mqtt_topic: 'a' }, '1/1/1'));
  const findings = async (topic: string) => {
    const { flow_data } = forwarding({ mqtt_topic: topic }, '1/1/1');
    return JSON.stringify(await house.ok('POST', `/automation/workflows/${uuid}/validate`, { flow_data }));
  };
  for (const topic of ['a/#/b', 'a+', 'a/b#', ' ', 'a\u0000b', 'a\uffff', '$share/group/a', 'a/'.repeat(250)]) {
    assert.match(await findings(topic), /mqtt_topic must be a topic filter/, topic);
  }
  for (const topic of ['#', '+/+', '客厅/+/温度', '$SYS/#']) {
    assert.match(await findings(topic), /"valid":true.*until an MQTT broker is set/, topic);
  }
});
