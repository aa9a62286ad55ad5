import type { TelegramView } from '../../api/system.ts';

const HIGHEST_SCENE = 63;

/**
 * The scene number on the wire, if the telegram could be a panel's recall: one byte written to an address that is not
 * known to carry something else. A higher byte has the learn bit or the reserved one set.
 */
export function recalledScene({ service, outgoing, short, payload, dpt }: TelegramView): number | undefined {
  if (service !== 'write' || outgoing || short || payload.length !== 2) return undefined;
  if (dpt !== null && !/^1[78](\.|$)/.test(dpt)) return undefined;
  const byte = Number.parseInt(payload, 16);
  return byte <= HIGHEST_SCENE ? byte : undefined;
}
