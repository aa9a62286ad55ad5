import type { TelegramView } from '../../api/system.ts';

const HIGHEST_SCENE = 63;

export function isOneBit(dpt: string): boolean {
  return /^1(\.|$)/.test(dpt);
}

/**
 * The number on the wire, if the telegram could be the press of a button that sends `expectedDpt`: a write of that
 * size to an address that is not known to carry something else. A byte above 63 has the learn or the reserved bit set.
 */
export function recalledScene(
  { service, outgoing, short, payload, dpt }: TelegramView,
  expectedDpt: string,
): number | undefined {
  const wantsBit = isOneBit(expectedDpt);
  if (service !== 'write' || outgoing || short !== wantsBit || payload.length !== 2) return undefined;
  if (dpt !== null && !(wantsBit ? isOneBit(dpt) : /^1[78](\.|$)/.test(dpt))) return undefined;
  const byte = Number.parseInt(payload, 16);
  return byte <= (wantsBit ? 1 : HIGHEST_SCENE) ? byte : undefined;
}
