import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { parseBusUrl, type RoutingTarget } from '../../../drivers/bus-url.ts';
import { Routing } from '../../../drivers/knxnet/routing.ts';
import { knxnetPacket } from '../../support/fake-interface.ts';
import { groupFrame } from '../../support/fake-interface-frames.ts';
import { FakeRouter } from '../../support/fake-interface-router.ts';
import { WatchedLink } from '../watched-link.ts';

async function connect(t: TestContext, query = '') {
  const router = new FakeRouter();
  const target = parseBusUrl(`routing://${query}`) as RoutingTarget;
  const watched = await WatchedLink.start(t, (host) => new Routing(target, host, router.openPath));
  await watched.reaches('connected');
  const { clock } = watched;
  /** How long a frame waits before it leaves. */
  const delayOfSend = async () => {
    const [from, count] = [clock.monotonic(), router.packets.length];
    const result = watched.send('2/0/1');
    while (router.packets.length === count && clock.monotonic() - from < 3000) await clock.advance(1);
    assert.equal(await result, 'confirmed');
    return clock.monotonic() - from;
  };
  return { router, watched, clock, delayOfSend };
}

test('a frame leaves as L_Data.ind from the chosen address', async (t) => {
  const { router, watched } = await connect(t, '?address=1.1.99');
  await watched.send('2/0/1');
  assert.equal(router.packets[0].toString('hex'), '0610053000112900bce011631001010081');
});

test('the first frame leaves at once, and a burst keeps the pace', async (t) => {
  for (const [query, gap] of [
    ['', 21],
    ['?pace_ms=50', 51],
  ] as const) {
    const { delayOfSend } = await connect(t, query);
    assert.deepEqual([await delayOfSend(), await delayOfSend(), await delayOfSend()], [0, gap, gap]);
  }
});

test('BUSY pauses sending, and a shorter BUSY does not cut the pause short', async (t) => {
  t.mock.method(Math, 'random', () => 0);
  const { router, clock, delayOfSend } = await connect(t);
  router.sendBusy(100);
  await clock.advance(20);
  router.sendBusy(10);
  assert.equal(await delayOfSend(), 81);
  router.sendBusy(30);
  router.sendBusy(200);
  assert.equal(await delayOfSend(), 201);
});

test('the random part grows with BUSY frames over 10 ms apart, and is forgotten in quiet times', async (t) => {
  t.mock.method(Math, 'random', () => 1);
  const { router, clock, delayOfSend } = await connect(t);
  for (const gap of [0, 5, 15, 15]) {
    await clock.advance(gap);
    router.sendBusy(20);
  }
  assert.equal(await delayOfSend(), 21 + 3 * 50);
  await clock.advance(3 * 100 + 3 * 5);
  router.sendBusy(20);
  assert.equal(await delayOfSend(), 21 + 50);
});

test('a frame that is held for 3 s is given up, and never sent late', async (t) => {
  const { router, watched, clock } = await connect(t);
  router.sendBusy(60_000);
  const result = watched.send('2/0/1');
  await clock.advance(3000);
  assert.equal(await result, 'unconfirmed');
  await clock.advance(60_000);
  assert.deepEqual(router.packets, []);
});

test('lost telegrams are added up, with one warning', async (t) => {
  const { router, watched } = await connect(t);
  for (const count of [3, 300]) router.sendRaw(knxnetPacket(0x0531, [4, 0, count >> 8, count]));
  assert.equal(watched.link.counters.lost_by_routers, 303);
  assert.match(watched.warnings.join('\n'), /^.*lost telegrams.*pace_ms.*$/);
});

test('a device with our address is still heard, with one warning', async (t) => {
  const { router, watched } = await connect(t, '?address=1.1.5');
  for (const address of ['1/0/1', '1/0/2']) router.sendFrame(groupFrame(address, 1));
  assert.deepEqual(watched.addresses, ['1/0/1', '1/0/2']);
  assert.match(watched.warnings.join('\n'), /^.*our individual address 1\.1\.5.*$/);
});

test('silence renews the membership, and is explained once if nothing was ever heard', async (t) => {
  const { router, watched, clock } = await connect(t);
  await clock.advance(360_000);
  assert.equal(router.rejoins, 3);
  assert.match(watched.warnings.join('\n'), /^.*on eth0.*IGMP.*filter table.*$/);

  const quietHouse = await connect(t);
  quietHouse.router.sendFrame(groupFrame('1/0/1', 1));
  await quietHouse.clock.advance(360_000);
  assert.deepEqual(quietHouse.watched.warnings, []);
});

test('secure routing is named', async (t) => {
  const { router, watched } = await connect(t);
  router.sendRaw(knxnetPacket(0x0950, Buffer.alloc(40)));
  assert.match(watched.warnings[0], /KNX IP Secure/);
});

test('a send that the network refuses takes the link down first', async (t) => {
  const { router, watched } = await connect(t);
  router.isNetworkDown = true;
  await watched.send('2/0/1');
  assert.deepEqual(watched.events.slice(-2), ['disconnected', 'link_down']);
});
