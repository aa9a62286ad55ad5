import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseBusUrl, type RoutingTarget } from '../../../drivers/bus-url.ts';
import { PacketSplitter } from '../../../drivers/knxnet/packet-splitter.ts';
import { Routing } from '../../../drivers/knxnet/routing.ts';
import { openLink } from '../../../drivers/open-link.ts';
import { FakeInterface, knxnetPacket } from '../../support/fake-interface.ts';
import { FakeRouter } from '../../support/fake-interface-router.ts';
import { FakeTcpInterface } from '../../support/fake-interface-tcp.ts';
import { anyCuts, anyGroupFrame, damaged, inPieces, SEEDED } from '../damage.ts';
import { WatchedLink } from '../watched-link.ts';

const SERVICES = [0x0206, 0x0208, 0x0209, 0x020a, 0x0420, 0x0421, 0x0530, 0x0531, 0x0532, 0x0950];

function anyPacket(channel = 1) {
  return fc.oneof(
    fc
      .tuple(fc.nat(255), anyGroupFrame)
      .map(([sequence, frame]) => knxnetPacket(0x0420, [4, channel, sequence, 0, ...frame])),
    anyGroupFrame.map((frame) => knxnetPacket(0x0530, frame)),
    fc
      .tuple(fc.constantFrom(...SERVICES), fc.constantFrom([], [channel], [channel, 0], [4, channel]), fc.uint8Array())
      .map(([service, head, rest]) => knxnetPacket(service, [...head, ...rest])),
  );
}

test('a TCP stream gives the same packets however it is cut', () => {
  fc.assert(
    fc.property(fc.array(anyPacket()), anyCuts, (packets, cuts) => {
      const found: Buffer[] = [];
      const splitter = new PacketSplitter((packet, end) => void found.push(Buffer.from(packet.subarray(0, end))));
      for (const piece of inPieces(Buffer.concat(packets), cuts)) assert.ok(splitter.push(piece, piece.length));
      assert.deepEqual(found, packets);
    }),
    SEEDED,
  );
});

for (const [name, Fake] of [
  ['UDP', FakeInterface],
  ['TCP', FakeTcpInterface],
] as const) {
  test(`after any damaged packet over ${name}, the tunnel takes good frames again, on a new connection if need be`, async (t) => {
    const bus = await Fake.start();
    t.after(() => bus.close());
    const watched = await WatchedLink.start(t, (host) => openLink(bus.url, host));
    await fc.assert(
      fc.asyncProperty(fc.oneof(anyPacket(), damaged(anyPacket())), anyGroupFrame, async (packet, good) => {
        await watched.runUntil(() => watched.state === 'connected' && bus.isConnected, 1000);
        bus.sendRaw(packet);
        watched.frames.length = 0;
        await watched.runUntil(() => {
          if (watched.frames.some((frame) => frame.equals(good))) return true;
          void bus.sendFrame(good);
          return false;
        }, 1000);
        // The next case then meets channel 1 again, which is the one that the packets name.
        if (bus.channel !== 1) {
          bus.disconnect();
          bus.channel = 0;
        }
      }),
      { ...SEEDED, numRuns: 120 },
    );
  });
}

test('after any damaged packet, routing takes the very next frame', async (t) => {
  const router = new FakeRouter();
  const target = parseBusUrl('routing://') as RoutingTarget;
  const watched = await WatchedLink.start(t, (host) => new Routing(target, host, router.openPath));
  await watched.reaches('connected');
  fc.assert(
    fc.property(fc.oneof(anyPacket(), damaged(anyPacket())), anyGroupFrame, (packet, good) => {
      router.sendRaw(packet);
      watched.frames.length = 0;
      router.sendFrame(good);
      assert.deepEqual(watched.frames, [good]);
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});
