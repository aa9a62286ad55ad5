import type { Datapoint } from '../datapoint.ts';
import { refuse } from '../literals.ts';

const HIGHEST_CODE = { ASCII: 0x7f, 'ISO 8859-1': 0xff } as const;

/** DPT 4 and 16: one character or fourteen, padded with zeros. Empty text is a value: it clears a display. */
export class TextDatapoint implements Datapoint {
  readonly id: string;
  readonly size: number;
  readonly kind = 'text';
  private readonly charset: keyof typeof HIGHEST_CODE;

  constructor(id: string, size: number, charset: keyof typeof HIGHEST_CODE) {
    this.id = id;
    this.size = size;
    this.charset = charset;
  }

  readNumber(): boolean {
    return false;
  }

  decode(bytes: Uint8Array, offset: number): string {
    let text = '';
    for (const code of bytes.subarray(offset, offset + this.size)) {
      if (code === 0) break;
      text += code > HIGHEST_CODE[this.charset] ? '\ufffd' : String.fromCharCode(code);
    }
    return text;
  }

  encode(value: unknown): Uint8Array {
    const isPrintable = typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
    // Some keyboards write ü as u and a combining mark.
    const codes = isPrintable ? Array.from(String(value).normalize(), (letter) => letter.codePointAt(0)!) : undefined;
    if (!codes || codes.length > this.size || codes.some((code) => code === 0 || code > HIGHEST_CODE[this.charset])) {
      const count = this.size === 1 ? 'one character' : `up to ${this.size} characters`;
      return refuse(this.id, `${count} of ${this.charset}`, value);
    }
    const bytes = new Uint8Array(this.size);
    bytes.set(codes);
    return bytes;
  }
}
