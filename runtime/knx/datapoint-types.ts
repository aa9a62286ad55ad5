import type { Datapoint } from './datapoint.ts';
import { BARE, FAMILIES } from './families.ts';
import { KnxError } from './knx-error.ts';
import { libraryName } from './library.ts';
import { quote } from './literals.ts';
import { SUBTYPE_NAMES } from './subtype-names.ts';

const SPELLING = /^(?:DPS?T[-_ ]?)?(\d{1,3})(?:[.-](?:(\d{1,5})|x{1,3}|\*))?$/i;

/** Spellings come from requests, so the cache needs a bound. */
const MOST_CACHED = 1024;
const cache = new Map<string, Datapoint>();

/** `9.001` for `9.1`, `DPT9.001` and `DPST-9-1`; `9` for `DPT-9` and `9.xxx`. The type need not have a codec. */
export function normalizeDatapointId(spelling: string): string | undefined {
  const match = SPELLING.exec(spelling.trim());
  const family = Number(match?.[1]);
  if (!match || family === 0) return undefined;
  return match[2] === undefined ? `${family}` : `${family}.${String(Number(match[2])).padStart(3, '0')}`;
}

function numbersOf(id: string): [family: number, subtype: number] {
  const [family, subtype = BARE] = id.split('.').map(Number);
  return [family!, subtype];
}

export function findDatapoint(spelling: string): Datapoint | undefined {
  const cached = cache.get(spelling);
  if (cached) return cached;
  const id = normalizeDatapointId(spelling);
  if (id === undefined) return undefined;
  const [family, subtype] = numbersOf(id);
  const datapoint = cache.get(id) ?? FAMILIES[family]?.create(id, subtype);
  if (datapoint && cache.size < MOST_CACHED) cache.set(id, datapoint).set(spelling, datapoint);
  return datapoint;
}

export function requireDatapoint(spelling: string): Datapoint {
  const datapoint = findDatapoint(spelling);
  if (datapoint) return datapoint;
  const id = normalizeDatapointId(spelling);
  if (id === undefined) throw new KnxError(`${quote(spelling)} is not a datapoint type such as 9.001, 9 or DPST-9-1`);
  const [family] = numbersOf(id);
  const hint = family in FAMILIES ? `; DPT ${family} is the plain form of its family` : '';
  throw new KnxError(`DPT ${id} is not supported${hint}`);
}

export interface DatapointDescription {
  /** Reading this may load the knx package. */
  readonly name: string;
  readonly unit: string | null;
}

export function describeDatapoint(spelling: string): DatapointDescription | undefined {
  const datapoint = findDatapoint(spelling);
  if (!datapoint) return undefined;
  return {
    get name(): string {
      const [family, subtype] = numbersOf(datapoint.id);
      return SUBTYPE_NAMES[family]?.[subtype] ?? libraryName(datapoint.id) ?? FAMILIES[family]!.name;
    },
    unit: datapoint.unit ?? null,
  };
}
