import fc from 'fast-check';
import { groupFrame } from '../support/fake-interface-frames.ts';

export const SEEDED = { seed: 3671, numRuns: 400 };

const byte = fc.nat(255);

export const anyGroupFrame = fc
  .tuple(
    fc.tuple(fc.nat(31), fc.nat(7), fc.integer({ min: 1, max: 255 })),
    fc.oneof(fc.nat(63), fc.array(byte, { minLength: 1, maxLength: 40, size: 'max' })),
    fc.constantFrom('write' as const, 'response' as const),
  )
  .map(([address, payload, service]) => groupFrame(address.join('/'), payload, service));

/** Good bytes cut short, corrupted or lengthened, or plain noise. */
export function damaged(good: fc.Arbitrary<Buffer>) {
  return fc.oneof(
    fc.tuple(good, fc.nat()).map(([bytes, at]) => bytes.subarray(0, at % bytes.length)),
    fc
      .tuple(good, fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { minLength: 1, maxLength: 3 }))
      .map(([bytes, flips]) => {
        const corrupted = Buffer.from(bytes);
        for (const [at, bits] of flips) corrupted[at % bytes.length] ^= bits;
        return corrupted;
      }),
    fc.tuple(good, fc.uint8Array({ minLength: 1 })).map((parts) => Buffer.concat(parts)),
    fc.uint8Array({ maxLength: 300, size: 'max' }).map((bytes) => Buffer.from(bytes)),
  );
}

export const anyCuts = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 });

/** The bytes in pieces of the given sizes, over and over. */
export function inPieces(bytes: Buffer, sizes: number[]) {
  const pieces: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += pieces.at(-1)!.length) {
    pieces.push(bytes.subarray(at, at + sizes[pieces.length % sizes.length]));
  }
  return pieces;
}
