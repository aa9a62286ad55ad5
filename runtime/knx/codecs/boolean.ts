import type { Datapoint } from '../datapoint.ts';
import { booleanFrom, refuse, wordFrom } from '../literals.ts';

/** What 0 and 1 are called, by subtype. */
const BIT_NAMES: Readonly<Record<number, readonly [string, string]>> = {
  3: ['disable', 'enable'],
  4: ['no_ramp', 'ramp'],
  5: ['no_alarm', 'alarm'],
  6: ['low', 'high'],
  7: ['decrease', 'increase'],
  8: ['up', 'down'],
  9: ['open', 'close'],
  10: ['stop', 'start'],
  11: ['inactive', 'active'],
  12: ['not_inverted', 'inverted'],
  18: ['not_occupied', 'occupied'],
  19: ['closed', 'open'],
  24: ['day', 'night'],
  100: ['cool', 'heat'],
};

/** DPT 1. */
export class BooleanDatapoint implements Datapoint {
  readonly id: string;
  readonly size = 0;
  readonly kind = 'boolean';
  private readonly names: readonly string[];

  constructor(id: string, subtype: number) {
    this.id = id;
    this.names = BIT_NAMES[subtype] ?? ['off', 'on'];
  }

  readNumber(bytes: Uint8Array, offset: number, into: Float64Array): boolean {
    into[0] = bytes[offset]! & 1;
    return true;
  }

  decode(bytes: Uint8Array, offset: number): boolean {
    return (bytes[offset]! & 1) === 1;
  }

  encode(value: unknown): number {
    const bit = Number(booleanFrom(value) ?? this.names.indexOf(wordFrom(value)));
    return bit >= 0 ? bit : refuse(this.id, `false or true, 0 or 1, ${this.names.join(' or ')}`, value);
  }
}
