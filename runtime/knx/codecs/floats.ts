import { NumberDatapoint } from './number.ts';

const LOWEST_SHORT_FLOAT = -671088.64;
/** `7F FE`. The code above it means "invalid". */
const HIGHEST_SHORT_FLOAT = 670433.28;

/** DPT 9: hundredths, as a 12-bit two's complement mantissa around a 4-bit exponent. */
export class ShortFloatDatapoint extends NumberDatapoint {
  constructor(id: string, unit: string | undefined, min: number = LOWEST_SHORT_FLOAT) {
    super(id, 2, { min, max: HIGHEST_SHORT_FLOAT, unit });
  }

  readNumber(bytes: Uint8Array, offset: number, into: Float64Array): boolean {
    const high = bytes[offset]!;
    const mantissa = (((high & 0x07) << 8) | bytes[offset + 1]!) - ((high & 0x80) << 4);
    const value = (mantissa << ((high >> 3) & 0x0f)) / 100;
    // Some sensors report a fault as an impossible reading, such as -320 °C.
    if (value < this.min || value > this.max) return false;
    into[0] = value;
    return true;
  }

  encode(value: unknown): Uint8Array {
    const hundredths = this.numberInRange(value) * 100;
    for (let exponent = 0; ; exponent++) {
      // Rounding comes first: it can carry the mantissa out of its range, or across zero.
      const mantissa = Math.round(hundredths / 2 ** exponent);
      if (mantissa < -2048 || mantissa > 2047) continue;
      return Uint8Array.of((mantissa < 0 ? 0x80 : 0) | (exponent << 3) | ((mantissa >> 8) & 0x07), mantissa);
    }
  }
}

const HIGHEST_FLOAT = 3.4028234663852886e38;
const floatBits = new Int32Array(1);
const float = new Float32Array(floatBits.buffer);

/** DPT 14: IEEE 754 single precision. */
export class FloatDatapoint extends NumberDatapoint {
  constructor(id: string, unit: string | undefined) {
    super(id, 4, { min: -HIGHEST_FLOAT, max: HIGHEST_FLOAT, unit });
  }

  readNumber(bytes: Uint8Array, offset: number, into: Float64Array): boolean {
    floatBits[0] = (bytes[offset]! << 24) | (bytes[offset + 1]! << 16) | (bytes[offset + 2]! << 8) | bytes[offset + 3]!;
    const exact = float[0]!;
    if (!Number.isFinite(exact)) return false;
    // The fewest decimals that mean the same float: a meter's 230.1 must equal a workflow's 230.1, not 230.100006.
    for (let scale = 1; scale <= 1e22; scale *= 10) {
      const rounded = Math.round(exact * scale) / scale;
      if (Math.fround(rounded) !== exact) continue;
      into[0] = rounded;
      return true;
    }
    into[0] = exact;
    return true;
  }

  encode(value: unknown): Uint8Array {
    const bytes = new Uint8Array(4);
    new DataView(bytes.buffer).setFloat32(0, this.numberInRange(value));
    return bytes;
  }
}
