import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { fieldsOffset } from '../../drivers/cemi.ts';
import { Bus } from '../../runtime/bus/bus.ts';
import { groupFrame } from '../support/fake-interface-frames.ts';
import { tunnelInMemory } from '../support/fake-interface-in-memory.ts';
import { ManualClock } from '../support/manual-clock.ts';
import { anyGroupFrame, damaged, SEEDED } from './damage.ts';

test('the fields are found behind any additional information, anywhere in a buffer, and never in part of a frame', () => {
  fc.assert(
    fc.property(anyGroupFrame, fc.uint8Array(), fc.uint8Array(), (frame, before, information) => {
      const bytes = Buffer.from([...before, 0x29, information.length, ...information, ...frame.subarray(2)]);
      assert.equal(fieldsOffset(bytes, before.length, bytes.length), before.length + 2 + information.length);
      for (let end = before.length; end < bytes.length; end++)
        assert.equal(fieldsOffset(bytes, before.length, end), -1);
    }),
    SEEDED,
  );
});

test('a damaged frame never makes the bus read past its end, and the next good one is taken', async () => {
  const clock = new ManualClock();
  const errors: string[] = [];
  const log = { debug() {}, info() {}, warn() {}, error: (message: string) => void errors.push(message) };
  const wire = tunnelInMemory({ clock, log });
  const bus = new Bus(clock, log);
  let heard: { address: number; end: number }[] = [];
  bus.updateStateWith(({ address, offset, size }) => void heard.push({ address, end: offset + Math.max(size, 1) }));
  await bus.use('tunnel://127.0.0.1', async () => wire.link);
  await clock.advance(0);

  const good = wire.wrap(groupFrame('1/0/1', 1));
  fc.assert(
    fc.property(damaged(anyGroupFrame), (frame) => {
      heard = [];
      const packet = wire.wrap(frame);
      wire.deliver(packet);
      for (const { end } of heard.splice(0)) assert.equal(end, packet.length);
      wire.deliver(good);
      assert.deepEqual(heard, [{ address: 0x0801, end: good.length }]);
    }),
    { ...SEEDED, numRuns: 2000 },
  );
  assert.deepEqual(errors, []);
  await bus.stop();
});
