/** What we take from the knx package. It costs about 5 MiB, so nothing here loads it before it is needed. */
import { createRequire } from 'node:module';
import type { Datapoint, DatapointValue } from './datapoint.ts';
import { booleanFrom, numberFrom, recordFrom, refuse } from './literals.ts';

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

/** DPT 2. The package checks no input, so that is done here. A flag that is left out is false. */
export class PriorityControlDatapoint implements Datapoint {
  readonly id: string;
  readonly size = 0;
  readonly kind = 'record';

  constructor(id: string) {
    this.id = id;
  }

  readNumber(): boolean {
    return false;
  }

  decode(bytes: Uint8Array, offset: number): DatapointValue {
    const { priority, data } = libraryFamily('2')!.fromBuffer(Buffer.of(bytes[offset]!));
    return { control: priority === 1, value: data === 1 };
  }

  encode(given: unknown): number {
    const code = numberFrom(given);
    if ([0, 1, 2, 3].includes(code)) return code;
    const record = recordFrom(given) ?? {};
    const { control = false, value = false, ...others } = record;
    const priority = booleanFrom(control);
    const data = booleanFrom(value);
    const hasOnlyOurs = Object.keys(record).length > 0 && Object.keys(others).length === 0;
    if (priority === undefined || data === undefined || !hasOnlyOurs) {
      refuse(this.id, '{ control, value }, each true or false, or a code from 0 to 3', given);
    }
    return libraryFamily('2')!.formatAPDU({ priority: Number(priority), data: Number(data) })[0]!;
  }
}
