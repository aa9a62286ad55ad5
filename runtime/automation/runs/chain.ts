import { LIMITS } from '../limits.ts';

/**
 * A chain of runs, each set off by a write of the one before, travels with its telegrams as one small integer: the
 * number of links in the low bits, and above them a mark for each workflow that took part. 0 is no chain.
 */

const LINK_BITS = 6;
const MOST_LINKS = (1 << LINK_BITS) - 1;
const MARKS = 24;

/** Workflows whose ids are 24 apart share a mark, which at worst stops one that only watched a loop. */
export function chainMark(workflowId: number): number {
  return 1 << (LINK_BITS + (workflowId % MARKS));
}

/** The chain with a run of that workflow added; 0 if the workflow has been through it already and it is too long. */
export function extendChain(chain: number, mark: number): number {
  const links = chain & MOST_LINKS;
  if (links >= LIMITS.max_chain_links && (chain & mark) !== 0) return 0;
  return (chain | mark) + (links < MOST_LINKS ? 1 : 0);
}
