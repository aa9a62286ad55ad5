import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { openLink } from '../../../drivers/open-link.ts';
import { eventually } from '../../support/eventually.ts';
import { knxnetPacket } from '../../support/fake-interface.ts';
import { groupFrame } from '../../support/fake-interface-frames.ts';
import { FakeTcpInterface } from '../../support/fake-interface-tcp.ts';
import { WatchedLink } from '../watched-link.ts';

async function start(t: TestContext, faults: Partial<FakeTcpInterface> = {}, query = '') {
  const bus = Object.assign(await FakeTcpInterface.start(), faults);
  t.after(() => bus.close());
  return { bus, watched: await WatchedLink.start(t, (host) => openLink(bus.url + query, host)) };
}

async function connect(t: TestContext, faults: Partial<FakeTcpInterface> = {}, query = '') {
  const rig = await start(t, faults, query);
  await rig.watched.reaches('connected');
  return rig;
}

test('it names TCP endpoints, and can ask for one tunnel by its address', async (t) => {
  const connectBody = async (query: string) => (await connect(t, {}, query)).bus.packets[0].subarray(6).toString('hex');
  const endpoints = '0802000000000000'.repeat(2);
  assert.equal(await connectBody(''), `${endpoints}04040200`);
  assert.equal(await connectBody('?address=1.1.250'), `${endpoints}0604020011fa`);
});

test('it counts what it sends, acknowledges nothing and checks no incoming numbers', async (t) => {
  const { bus, watched } = await connect(t);
  bus.negativeConfirmations.add('2/0/2');
  bus.sendRaw(knxnetPacket(0x0420, [4, bus.channel, 77, 0, ...groupFrame('1/0/1', 1)]));
  bus.sendRaw(knxnetPacket(0x0420, [4, bus.channel + 1, 0, 0, ...groupFrame('1/0/2', 1)]));
  assert.deepEqual([await watched.send('2/0/1'), await watched.send('2/0/2')], ['confirmed', 'rejected']);
  assert.deepEqual(watched.addresses, ['1/0/1']);
  assert.deepEqual(
    bus.packets.slice(1).map((packet) => [packet.readUInt16BE(2), packet[8]]),
    [
      [0x0420, 0],
      [0x0420, 1],
    ],
  );
});

test('packets are found however the stream is cut', async (t) => {
  const { bus, watched } = await connect(t);
  const addresses = ['1/0/1', '1/0/2', '1/0/3'];
  const stream = Buffer.concat(
    addresses.map((address) => knxnetPacket(0x0420, [4, 1, 0, 0, ...groupFrame(address, 1)])),
  );
  for (const [from, to] of [[0, 3], [3, 10], [10, 50], [50]]) {
    bus.sendRaw(stream.subarray(from, to));
    await pause(5);
  }
  await watched.hears('1/0/3');
  assert.deepEqual(watched.addresses, addresses);
});

test('a missing confirmation is not repeated, and brings the heartbeat forward', async (t) => {
  const { bus, watched } = await connect(t);
  bus.reboot();
  const result = watched.send('2/0/1');
  await watched.clock.advance(3000);
  assert.equal(await result, 'unconfirmed');
  await watched.reaches('disconnected');
  assert.equal(bus.packetsOf(0x0420).length, 1);
});

for (const [what, fault, words] of [
  ['a reset', (bus: FakeTcpInterface) => bus.breakStreams(), /broke off/],
  ['a close', (bus: FakeTcpInterface) => [...bus.streams][0].end(), /closed the connection/],
  ['bytes of another protocol', (bus: FakeTcpInterface) => bus.sendRaw(Buffer.from('HTTP/1.1 400')), /not KNXnet\/IP/],
] as const) {
  test(`after ${what} it comes back on one new stream`, async (t) => {
    const { bus, watched } = await connect(t);
    fault(bus);
    await watched.reaches('disconnected');
    assert.match(watched.reason, words);
    await watched.clock.advance(0);
    await watched.reaches('connected');
    await bus.send('1/0/1', 1);
    await watched.hears('1/0/1');
    await eventually(() => bus.streams.size === 1, 'the old stream is closed');
  });
}

test('a full interface, a mute one and one without TCP are each named', async (t) => {
  const full = await start(t, { refusal: 0x24 });
  assert.match((await full.watched.reaches('disconnected')).reason, /it is full/);

  const { bus, watched } = await start(t, { unplugged: true });
  await watched.clock.advance(10_000);
  assert.match(watched.reason, /does not answer/);
  await bus.close();
  await watched.runUntil(() => watched.reason.includes('many interfaces offer only tunnel://'));
});
