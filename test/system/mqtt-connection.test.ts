import assert from 'node:assert/strict';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { type TestContext, test } from 'node:test';
import { bridgedHouse, mqttStatus, setTopic, stateTopic, until } from '../mqtt/bridged-house.ts';
import { House } from '../support/house.ts';
import { startMosquitto } from '../support/mosquitto.ts';

const VERSION_OFFSET = 8;

/** Stands before the broker. It can stop passing on what the gateway sends, or turn MQTT 5 away as old brokers do. */
async function startRelay(t: TestContext, port: number, refuseVersion5?: (client: Socket) => void) {
  const clients: Socket[] = [];
  const server = createServer((client) => {
    clients.push(client.on('error', () => {}));
    client.once('data', (first) => {
      // A CONNECT of over 127 bytes would shift the offset; the gateway's is shorter.
      if (refuseVersion5 && first[VERSION_OFFSET] === 5) return refuseVersion5(client);
      const upstream = connect(port, '127.0.0.1').on('error', () => {});
      upstream.write(first);
      client.on('data', (bytes) => upstream.write(bytes)).on('close', () => upstream.destroy());
      upstream.pipe(client);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => {
    server.close();
    for (const client of clients) client.destroy();
  });
  return { url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`, client: () => clients.at(-1)! };
}

/** Changes the settings, and resolves with how the first attempt ends. */
async function attempt(house: House, settings: Record<string, unknown>) {
  const before = house.logs.length;
  await house.ok('PUT', '/system/settings', settings);
  await until(house, 'an attempt', () => house.logs.slice(before).some((line) => /MQTT: (no )?connect/.test(line)));
  const { state, reason } = await mqttStatus(house);
  return `${state} ${reason}`.trim();
}

test('a password is taken from the settings or the URL; a wrong one is named, and neither is logged', async (t) => {
  const house = await House.start(t);
  const { passwordUrl, username, password } = await startMosquitto(t);
  assert.deepEqual(await mqttStatus(house), { state: 'off', reason: '' });
  const wrong = { 'mqtt.url': passwordUrl, 'mqtt.username': username, 'mqtt.password': 'p@ss-mistyped' };
  assert.match(await attempt(house, wrong), /^disconnected .*check mqtt.username and mqtt.password/);
  assert.equal(await attempt(house, { 'mqtt.password': password }), 'connected');
  const url = passwordUrl.replace('//', `//${username}:${encodeURIComponent(password)}@`);
  assert.equal(await attempt(house, { 'mqtt.url': url, 'mqtt.username': null, 'mqtt.password': null }), 'connected');
  assert.doesNotMatch(house.logs.join('\n'), /p(@|%40)ss/);
});

test("TLS checks the broker's certificate unless told not to", async (t) => {
  const house = await House.start(t);
  const { tlsUrl, caFile, url } = await startMosquitto(t);
  assert.match(await attempt(house, { 'mqtt.url': tlsUrl }), /^disconnected self.signed.*set mqtt.ca_file/);
  assert.match(await attempt(house, { 'mqtt.ca_file': `${caFile}.missing` }), /mqtt.ca_file cannot be read/);
  assert.equal(await attempt(house, { 'mqtt.ca_file': caFile }), 'connected');
  assert.equal(await attempt(house, { 'mqtt.ca_file': null, 'mqtt.tls_skip_verify': true }), 'connected');
  assert.match(await attempt(house, { 'mqtt.url': url.replace('mqtt:', 'mqtts:') }), /^disconnected \S/);
});

test('a broker that is away is tried for ever, is logged once, and then gets only the latest state', async (t) => {
  const { house, broker } = await bridgedHouse(t, { 'mqtt.discovery': false });
  const meter = await house.device('sensor_humidity', { humidity: { status: '4/0/1', dpt: '5.004' } });
  await broker.kill();
  const refusals = () => house.logs.filter((line) => line.includes('no broker listens'));
  await until(house, 'a refusal', () => refusals().length > 0, 1000);
  for (let value = 1; value <= 100; value++) {
    await house.press('4/0/1', [value]);
    await house.clock.advance(10_000);
  }
  await until(house, 'the last attempt ends', async () => (await mqttStatus(house)).state === 'disconnected');
  assert.equal(refusals().length, 1);

  await broker.start();
  const peer = await broker.watch(stateTopic(meter));
  await until(house, 'the state', () => peer.messages.length > 0, 10_000);
  await house.press('4/0/1', [0]);
  await until(house, 'the next state', () => peer.messages.length > 1);
  assert.deepEqual(
    peer.messages.map(({ payload }) => JSON.parse(payload).humidity),
    [100, 0],
  );
});

test('a broker that stalls builds no backlog, and does not hold up a stop', async (t) => {
  const { house, broker, peer } = await bridgedHouse(t, { 'mqtt.discovery': false });
  const relay = await startRelay(t, broker.port);
  await attempt(house, { 'mqtt.url': relay.url });
  const meter = await house.device('sensor_humidity', { humidity: { status: '4/0/1', dpt: '5.004' } });
  await until(house, 'the first state', () => peer.latest(stateTopic(meter)));
  relay.client().pause();
  for (let value = 1; value <= 200; value++) await house.press('4/0/1', [value]);
  relay.client().resume();
  await until(house, 'the last state', () => peer.latest(stateTopic(meter)) === '{"humidity":200}');
  assert.ok(peer.messages.filter(({ topic }) => topic === stateTopic(meter)).length <= 12);

  relay.client().pause();
  let hasStopped = false;
  house.gateway.stop().then(() => {
    hasStopped = true;
  });
  await until(house, 'the stop', () => hasStopped, 500);
  await house.start();
});

const OLD_BROKERS = {
  'refuses the version': (client: Socket) => void client.end(Buffer.of(0x20, 2, 0, 1)),
  'hangs up': (client: Socket) => void client.end(),
  'answers in MQTT 3.1.1': (client: Socket) => void client.write(Buffer.of(0x20, 2, 0, 0)),
};

for (const [habit, refuse] of Object.entries(OLD_BROKERS)) {
  test(`MQTT 3.1.1 is spoken to a broker that ${habit}`, async (t) => {
    const { house, broker, peer, command } = await bridgedHouse(t);
    const lamp = await house.device('light', { power: { write: '1/1/1' } });
    await command(setTopic(lamp), { action: 'turn_off' }, { retain: true });
    assert.equal(await attempt(house, { 'mqtt.url': (await startRelay(t, broker.port, refuse)).url }), 'connected');
    await until(house, 'a second refusal', () => house.logs.filter((line) => /it is retained/.test(line)).length === 2);
    assert.match(broker.log(), / as ycznwl\w+ \(p2,/);
    assert.deepEqual(await command(setTopic(lamp), { action: 'turn_on' }), [['1/1/1', 1]]);
    await until(house, 'the state', () => peer.latest(stateTopic(lamp)) === '{"power":true}');
  });
}
