/** One-byte types whose numbers name things. Nothing is rounded here: scene 2.5 is no scene. */
import { booleanFrom, numberFrom, recordFrom, refuse, wordFrom } from '../literals.ts';
import { NumberDatapoint } from './number.ts';

/** DPT 17 and 20. */
export class CodeDatapoint extends NumberDatapoint {
  private readonly codes: ReadonlyMap<string, number>;

  constructor(id: string, max: number, codes: Readonly<Record<string, number>> = {}) {
    super(id, 1, { min: 0, max });
    this.codes = new Map(Object.entries(codes));
  }

  readNumber(bytes: Uint8Array, offset: number, into: Float64Array): boolean {
    const code = bytes[offset]!;
    if (code > this.max) return false;
    into[0] = code;
    return true;
  }

  encode(value: unknown): Uint8Array {
    const code = this.codes.get(wordFrom(value)) ?? numberFrom(value);
    if (Number.isInteger(code) && code >= 0 && code <= this.max) return Uint8Array.of(code);
    const names = this.codes.size > 0 ? ` or one of ${[...this.codes.keys()].join(', ')}` : '';
    return refuse(this.id, `a whole number from 0 to ${this.max}${names}`, value);
  }
}

export const HIGHEST_SCENE = 0x3f;
const LEARN = 0x80;

/** DPT 18. The learn bit stays in the number, so that storing a scene never looks like recalling it. */
export class SceneControlDatapoint extends NumberDatapoint {
  constructor(id: string) {
    super(id, 1, { min: 0, max: LEARN | HIGHEST_SCENE });
  }

  readNumber(bytes: Uint8Array, offset: number, into: Float64Array): boolean {
    into[0] = bytes[offset]! & (LEARN | HIGHEST_SCENE);
    return true;
  }

  encode(value: unknown): Uint8Array {
    const record = recordFrom(value);
    const code = record ? codeOfSceneRecord(record) : numberFrom(value);
    if ((code & (LEARN | HIGHEST_SCENE)) === code) return Uint8Array.of(code);
    return refuse(this.id, '0 to 63 to recall a scene, 128 to 191 to store one, or { scene, learn }', value);
  }
}

function codeOfSceneRecord({ scene, learn = false, ...others }: Readonly<Record<string, unknown>>): number {
  const number = numberFrom(scene);
  const stores = booleanFrom(learn);
  if ((number & HIGHEST_SCENE) !== number || stores === undefined || Object.keys(others).length > 0) return Number.NaN;
  return stores ? LEARN | number : number;
}
