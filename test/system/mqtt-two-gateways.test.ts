import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { mqttStatus, setTopic, stateTopic } from '../mqtt/bridged-house.ts';
import { onMessage } from '../mqtt/flows.ts';
import { eventually } from '../support/eventually.ts';
import { FakeInterface } from '../support/fake-interface.ts';
import { GatewayProcess } from '../support/gateway-process.ts';
import { startMosquitto } from '../support/mosquitto.ts';

async function startBuilding(t: TestContext, brokerUrl: string, prefix: string) {
  const bus = await FakeInterface.start();
  t.after(() => bus.close());
  const env = { YCZNWL_MQTT_URL: brokerUrl, YCZNWL_MQTT_PREFIX: prefix };
  return { bus, gateway: await GatewayProcess.start(t, { bus: bus.url, env }) };
}

test('a panel in the house switches a lamp in the barn, and an outage of the broker replays nothing', async (t) => {
  const broker = await startMosquitto(t);
  const [house, barn] = await Promise.all([
    startBuilding(t, broker.url, 'house'),
    startBuilding(t, broker.url, 'barn'),
  ]);
  const panel = await house.gateway.device('switch', { power: { write: '1/0/1' } });
  const lamp = await barn.gateway.device('light', { power: { write: '2/0/1' } });
  const marker = await barn.gateway.device('light', { power: { write: '2/0/2' } });
  for (const [compare_op, action] of [
    ['is_true', 'turn_on'],
    ['is_false', 'turn_off'],
  ]) {
    const trigger = { mqtt_topic: stateTopic(panel, 'house'), mqtt_json_path: 'power', compare_op };
    await barn.gateway.activate(onMessage(trigger, 'device_control', { device_uuid: lamp.uuid, action }));
  }

  let peer = await broker.watch();
  const nextInBarn = async () => {
    const { address, payload } = await barn.bus.take();
    return [address, payload];
  };
  const statesAre = (panelIsOn: boolean, lampIsOn: boolean) =>
    eventually(
      () =>
        peer.latest(stateTopic(panel, 'house')) === `{"power":${panelIsOn}}` &&
        peer.latest(stateTopic(lamp, 'barn')) === `{"power":${lampIsOn}}`,
      `the panel is ${panelIsOn} and the lamp ${lampIsOn}`,
    );
  /** A command sent now is handled after all that came before, so it must be the next telegram. */
  async function nothingElseReachesTheBarn() {
    await eventually(
      () => peer.latest('house/status') === 'online' && peer.latest('barn/status') === 'online',
      'online',
    );
    await peer.publish(setTopic(marker, 'barn'), '{"action":"turn_on"}');
    assert.deepEqual(await nextInBarn(), ['2/0/2', 1]);
  }
  async function outage(meanwhile: () => Promise<unknown>) {
    await broker.kill();
    for (const { gateway } of [house, barn]) {
      await eventually(async () => (await mqttStatus(gateway)).state === 'disconnected', 'the outage is noticed');
    }
    await meanwhile();
    await broker.start();
    peer = await broker.watch();
  }

  await nothingElseReachesTheBarn();
  await house.bus.send('1/0/1', 1);
  assert.deepEqual(await nextInBarn(), ['2/0/1', 1]);
  await peer.publish(setTopic(lamp, 'barn'), '{"action":"turn_on"}');
  assert.deepEqual(await nextInBarn(), ['2/0/1', 1]);
  await statesAre(true, true);

  // The barn works alone meanwhile. Neither the panel's "on" nor the command may undo that.
  await outage(async () => {
    assert.equal((await barn.gateway.control(lamp, 'turn_off')).code, 200);
    assert.deepEqual(await nextInBarn(), ['2/0/1', 0]);
  });
  await statesAre(true, false);
  await nothingElseReachesTheBarn();

  // Presses that nobody could hear are not acted on late, but the next one is.
  await outage(async () => {
    for (const level of [0, 1, 0]) await house.bus.send('1/0/1', level);
  });
  await statesAre(false, false);
  await nothingElseReachesTheBarn();
  await house.bus.send('1/0/1', 1);
  assert.deepEqual(await nextInBarn(), ['2/0/1', 1]);
  await statesAre(true, true);

  await house.gateway.kill();
  await eventually(() => peer.latest('house/status') === 'offline', 'the last will');
  assert.equal(await barn.gateway.stop(), 0);
  await eventually(() => peer.latest('barn/status') === 'offline', 'the goodbye');
  assert.equal(new Set(broker.log().match(/(?<= as )ycznwl\w+/g)).size, 2);
  assert.deepEqual([house.bus.sent, barn.bus.sent], [[], []]);
});
