import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { cemiToLineFrame, lineFrameToCemi } from '../../../drivers/tpuart/line-frame.ts';
import { TpUartParser } from '../../../drivers/tpuart/parser.ts';
import { lineFrame } from '../../support/chip-emulator.ts';
import { ManualClock } from '../../support/manual-clock.ts';
import { anyCuts, anyGroupFrame, damaged, inPieces, SEEDED } from '../damage.ts';

const anyLineFrame = anyGroupFrame.map(lineFrame);
const anyService = fc.constantFrom(0x03, 0x07, 0x27, 0x0b, 0x8b, 0xcb, 0x13).map((byte) => Buffer.of(byte));

function parse() {
  const clock = new ManualClock();
  const found: Buffer[] = [];
  const parser = new TpUartParser(clock, {
    onLineFrame: (frame, length) => void found.push(Buffer.from(frame.subarray(0, length))),
    onService: (byte) => void found.push(Buffer.of(byte)),
    onFrameUnderWay() {},
    onDamagedFrame() {},
  });
  const feed = (parts: Buffer[], cuts: number[]) => {
    for (const piece of inPieces(Buffer.concat(parts), cuts)) parser.push(piece, piece.length);
  };
  return { clock, found, feed };
}

test('a frame keeps its bytes between cEMI and the line, both ways', () => {
  const into = Buffer.alloc(300);
  fc.assert(
    fc.property(anyGroupFrame, (cemi) => {
      const onLine = lineFrame(cemi);
      assert.deepEqual(into.subarray(0, cemiToLineFrame(into, cemi, cemi.length, 0x1105)), onLine);
      assert.deepEqual(into.subarray(0, lineFrameToCemi(into, onLine, onLine.length)), cemi);
    }),
    SEEDED,
  );
});

test('frames and services come out as they went in, however the bytes are cut', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(anyLineFrame, anyService)), anyCuts, (parts, cuts) => {
      const { found, feed } = parse();
      feed(parts, cuts);
      assert.deepEqual(found, parts);
    }),
    SEEDED,
  );
});

test('after any damage and a quiet moment, the next frame and service are taken at once', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(damaged(anyLineFrame)),
      anyLineFrame,
      anyService,
      anyCuts,
      async (noise, good, service, cuts) => {
        const { clock, found, feed } = parse();
        feed(noise, cuts);
        await clock.advance(150);
        assert.equal(clock.runningTimers, 0);
        found.length = 0;
        feed([good, service], cuts);
        assert.deepEqual(found, [good, service]);
      },
    ),
    SEEDED,
  );
});

test('a frame right behind damage is taken too, unless the one-byte checksum happens to fit across the two', async () => {
  let coincidences = 0;
  await fc.assert(
    fc.asyncProperty(damaged(anyLineFrame), anyLineFrame, anyCuts, async (noise, good, cuts) => {
      const { clock, found, feed } = parse();
      feed([noise, good], cuts);
      await clock.advance(150);
      if (found.at(-1)?.equals(good)) return;
      assert.ok(found.some((frame) => frame.length > 1 && !noise.includes(frame)));
      coincidences++;
    }),
    SEEDED,
  );
  assert.ok(coincidences < SEEDED.numRuns / 50, `${coincidences} frames were lost`);
});
