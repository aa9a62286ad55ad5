import { normalizeDatapointId } from '../../knx/datapoint-types.ts';
import { sole } from '../collections.ts';

/** Only these sizes tell the family; a byte or more could be any of several. */
const FAMILY_OF_SIZE = new Map([
  ['1 Bit', '1'],
  ['2 Bit', '2'],
  ['4 Bit', '3'],
]);

export function familyOf(dpt: string): string {
  return dpt.split('.')[0]!;
}

/** ETS lists types with spaces in projects and with commas in exports. */
export function readDatapoints(list: string | undefined): string[] {
  const spellings = (list ?? '').replace(/\b(DPS?T)\s+/gi, '$1').split(/[\s,;]+/);
  return spellings.filter(Boolean).flatMap((spelling) => normalizeDatapointId(spelling) ?? []);
}

export function datapointsOfSize(size: string | undefined): string[] {
  const family = FAMILY_OF_SIZE.get(size ?? '');
  return family ? [family] : [];
}

/** The type that all agree on, else their common family, else none. */
export function agreedDatapoint(dpts: readonly string[]): string | null {
  return sole(dpts) ?? sole(dpts.map(familyOf)) ?? null;
}
