/** What we take from the knx package. It costs about 5 MiB, so nothing here loads it before it is needed. */
import { createRequire } from 'node:module';
import type { Datapoint, DatapointValue, Payload } from './datapoint.ts';
import { booleanFrom, recordFrom, refuse } from './literals.ts';

interface LibraryFamily {
  readonly subtypes?: Readonly<Record<string, { readonly name: string }>>;
  fromBuffer(bytes: Buffer): Readonly<Record<string, number>>;
  formatAPDU(value: Readonly<Record<string, number>>): Buffer;
}

function libraryFamily(family: string): LibraryFamily | undefined {
  const families: Readonly<Record<string, LibraryFamily>> = createRequire(import.meta.url)('knx/src/dptlib');
  return families[`DPT${family}`];
}

/** The standard's name without its `DPT_` prefix. */
export function libraryName(id: string): string | undefined {
  const [family = '', subtype = ''] = id.split('.');
  return libraryFamily(family)?.subtypes?.[subtype]?.name.replace(/^DPT_/, '');
}

/** Our name for a flag, and the package's names for it when reading and, if that differs, when writing. */
export type LibraryFlags = Readonly<Record<string, readonly [read: string, written?: string]>>;

/** A set of flags that the package packs. It checks no input, so that is done here. A flag left out is false. */
export class LibraryDatapoint implements Datapoint {
  readonly id: string;
  readonly size: 0 | 1;
  readonly kind = 'record';
  private readonly flags: LibraryFlags;

  constructor(id: string, size: 0 | 1, flags: LibraryFlags) {
    this.id = id;
    this.size = size;
    this.flags = flags;
  }

  private get family(): LibraryFamily {
    return libraryFamily(this.id.split('.')[0]!)!;
  }

  readNumber(): boolean {
    return false;
  }

  decode(bytes: Uint8Array, offset: number): DatapointValue {
    const read = this.family.fromBuffer(Buffer.of(bytes[offset]!));
    return Object.fromEntries(Object.entries(this.flags).map(([name, [theirs]]) => [name, read[theirs] === 1]));
  }

  encode(value: unknown): Payload {
    const record = recordFrom(value) ?? {};
    const given = Object.entries(record);
    const isFlag = ([name, level]: [string, unknown]): boolean =>
      Object.hasOwn(this.flags, name) && booleanFrom(level) !== undefined;
    if (given.length === 0 || !given.every(isFlag)) {
      refuse(this.id, `{ ${Object.keys(this.flags).join(', ')} }, each true or false`, value);
    }
    const levels = Object.entries(this.flags).map(
      ([name, [read, written = read]]) => [written, booleanFrom(record[name]) ? 1 : 0] as const,
    );
    const code = this.family.formatAPDU(Object.fromEntries(levels))[0]!;
    return this.size === 0 ? code : Uint8Array.of(code);
  }
}
