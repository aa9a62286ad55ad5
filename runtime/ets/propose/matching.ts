import { addTo } from '../collections.ts';
import { familyOf } from '../read/datapoints.ts';
import { anchorOf, type Candidate } from './candidate.ts';
import { areApart } from './places.ts';
import { identityOf, type Point } from './points.ts';

/** The furthest that an address of a block lies behind the block's first. */
const BLOCK_LENGTH = 10;
/** What lying in one range, or at the same number of another, adds to the affinity. */
const NEIGHBOURLY = 2;
/** Among more namesakes than this, only neighbours are weighed. */
const CROWD = 100;

const middleGroupOf = ({ entry }: Point): number => entry.address >> 8;
const subGroupOf = ({ entry }: Point): number => entry.address & 255;
const exactKey = (point: Point): string => point.identity.join();
const looseKey = (point: Point): string => `${point.roomId}|${point.core.join()}`;
const isWithin = (part: readonly string[], whole: readonly string[]): boolean =>
  part.every((term) => whole.includes(term));

const differ = (one: string, other: string): boolean => one !== '' && other !== '' && one !== other;
const isNested = (one: Point, other: Point): boolean =>
  isWithin(one.core, other.core) || isWithin(other.core, one.core);
const numbers = ({ core }: Point): string => core.filter((term) => /^\d/.test(term)).join();

function followsInRange(point: Point, anchor: Point): boolean {
  const { address, ranges } = anchor.entry;
  return point.entry.address > address && point.entry.ranges.every((range, depth) => range === ranges[depth]);
}

/** How well an address sits beside a device's first one, to choose among devices of the same name. */
export function affinity(point: Point, anchor: Point): number {
  const [{ address, ranges }, other] = [point.entry, anchor.entry];
  const distance = address - other.address;
  let score = ranges.filter((range) => other.ranges.includes(range)).length / 4;
  if (point.place.room && anchor.place.room) score += 8;
  if (point.place.floor && anchor.place.floor) score += 4;
  if (followsInRange(point, anchor)) score += NEIGHBOURLY + 1 / distance;
  else if (subGroupOf(point) === subGroupOf(anchor)) score += NEIGHBOURLY;
  if (address >> 11 === other.address >> 11) score += 1;
  else if (distance % 2048 === 0) score += 1;
  return score;
}

export interface Match {
  candidates: Candidate[];
  note?: string;
}

/** Finds the candidates that an address may belong to, by ever looser likeness. */
export class Matcher {
  private readonly byIdentity = new Map<string, Candidate[]>();
  private readonly byCore = new Map<string, Candidate[]>();
  private readonly byTerm = new Map<string, Candidate[]>();
  private readonly bySubGroup = new Map<number, Candidate[]>();
  private readonly byAddress = new Map<number, Candidate>();
  /** For each pair of middle groups, how many matches had the same number in both, and how many had not. */
  private readonly numbering = new Map<string, { same: number; different: number }>();

  index(candidate: Candidate): void {
    const anchor = anchorOf(candidate);
    addTo(this.byIdentity, exactKey(anchor), candidate);
    addTo(this.byCore, looseKey(anchor), candidate);
    addTo(this.bySubGroup, subGroupOf(anchor), candidate);
    for (const term of anchor.identity) addTo(this.byTerm, term, candidate);
    this.byAddress.set(anchor.entry.address, candidate);
  }

  learnNumbering(point: Point, anchor: Point): void {
    const pair = `${middleGroupOf(point)} ${middleGroupOf(anchor)}`;
    const counts = this.numbering.get(pair) ?? { same: 0, different: 0 };
    counts[subGroupOf(point) === subGroupOf(anchor) ? 'same' : 'different']++;
    this.numbering.set(pair, counts);
  }

  *byName(point: Point): Iterable<Match> {
    const isNameless = point.identity.length === 0;
    const isPlausible = (candidate: Candidate): boolean =>
      !isNameless || affinity(point, anchorOf(candidate)) >= NEIGHBOURLY;
    yield { candidates: this.nearby(point, this.byIdentity.get(exactKey(point))).filter(isPlausible) };
    if (isNameless)
      yield { candidates: this.blockBefore(point), note: 'Addresses named by function alone follow it in one block.' };
    if (point.core.length === 0 && !point.roomId) return;
    const alike = this.nearby(point, this.byCore.get(looseKey(point)));
    yield { candidates: alike.filter((candidate) => !areToldApart(point, anchorOf(candidate))) };
  }

  *byLikeness(point: Point): Iterable<Match> {
    if (point.said.has('limit')) return;
    const parallel = this.nearby(point, this.bySubGroup.get(subGroupOf(point))).filter((candidate) => {
      const anchor = anchorOf(candidate);
      const { same = 0, different = 0 } = this.numbering.get(`${middleGroupOf(point)} ${middleGroupOf(anchor)}`) ?? {};
      if (same < 2 || different * 10 > same || areToldApart(point, anchor)) return false;
      if (numbers(point) !== numbers(anchor)) return false;
      if (isNested(point, anchor)) return true;
      return point.isStatus && point.identity.some((term) => anchor.identity.includes(term));
    });
    yield { candidates: parallel, note: 'An address with another name has the same number in a parallel range.' };

    // A house may have a word of its own for a function, which the word lists lack.
    const before = this.nearby(point, this.blockBefore(point)).filter((candidate) => {
      const anchor = anchorOf(candidate);
      const stem = stemOf(anchor);
      if (reportsSomethingElse(point, candidate)) return false;
      return stem.length > 0 && isWithin(stem, point.identity) && numbers(point) === numbers(anchor);
    });
    yield { candidates: before, note: 'An address with a like name follows it in one block.' };

    if (!point.isStatus || point.core.length === 0) return;
    const [rarest] = point.identity
      .map((term) => this.byTerm.get(term) ?? [])
      .sort((one, other) => one.length - other.length);
    const fuller = (rarest ?? []).filter(
      (candidate) =>
        isWithin(point.identity, anchorOf(candidate).identity) && !areApart(point.place, anchorOf(candidate).place),
    );
    if (fuller.length === 1)
      yield { candidates: fuller, note: 'A status has a shorter name that fits no other device.' };
  }

  private nearby(point: Point, candidates: readonly Candidate[] = []): Candidate[] {
    const isNeighbour = (anchor: Point): boolean =>
      subGroupOf(anchor) === subGroupOf(point) ||
      Math.abs(point.entry.address - anchor.entry.address) < BLOCK_LENGTH ||
      (point.roomId !== '' && point.roomId === anchor.roomId);
    const few =
      candidates.length > CROWD ? candidates.filter((candidate) => isNeighbour(anchorOf(candidate))) : candidates;
    return few.filter((candidate) => {
      const anchor = anchorOf(candidate);
      return !areApart(point.place, anchor.place) && !differ(point.heading, anchor.heading);
    });
  }

  private blockBefore(point: Point): Candidate[] {
    for (let back = 1; back < BLOCK_LENGTH; back++) {
      const candidate = this.byAddress.get(point.entry.address - back);
      if (candidate) return followsInRange(point, anchorOf(candidate)) ? [candidate] : [];
    }
    return [];
  }
}

/** Of a lamp's many one-bit reports, a "ballast status" is none of those that its commands are named for. */
function reportsSomethingElse({ isStatus, dpt, identity }: Point, { members }: Candidate): boolean {
  if (!isStatus || (dpt !== null && familyOf(dpt) !== '1')) return false;
  const isAbbreviation = (term: string): boolean => /^[a-z]{1,3}$/.test(term);
  return identity.some((term) => !isAbbreviation(term) && !members.some(({ point }) => point.identity.includes(term)));
}

/** The identity less a last "S", from houses that write S to switch, D to dim and W for the value. */
function stemOf({ words, identity }: Point): readonly string[] {
  return words.at(-1)?.id === 's' ? identityOf(words.slice(0, -1)) : identity;
}

function coversIn({ words }: Point): string {
  const covers = words.filter(({ concepts }) => concepts.includes('cover') && !concepts.includes('anyCover'));
  // The first letters make "Rollo" and "Rollladen", or "blind" and "blinds", the same.
  return [...new Set(covers.map(({ id }) => id.slice(0, 3)))].sort().join();
}

/** A name may leave out the remark or the kind of cover, but a "Vorhang" is not the "Rollo" of the same room. */
function areToldApart(point: Point, anchor: Point): boolean {
  return differ(point.remark, anchor.remark) || differ(coversIn(point), coversIn(anchor));
}
