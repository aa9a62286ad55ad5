import { sole } from '../collections.ts';
import type { ProjectAddress } from '../project.ts';
import { domainsNamedBy, findDomain } from './domains.ts';
import { findWhereabouts, type Whereabouts } from './places.ts';
import { type Domain, type Evidence, type Role, saysAny } from './roles.ts';
import { isFunctionWord, isNumber, type Vocabulary, type Word } from './vocabulary.ts';
import { type Concept, FUNCTION_CONCEPTS } from './words/language.ts';

export type Obstacle = 'secured' | 'spare' | 'scene' | 'central' | 'auxiliary' | 'alarm';

/** A group address with all that its name and ranges tell. */
export interface Point extends Evidence {
  entry: ProjectAddress;
  /** The text that `words` point into. */
  text: string;
  words: readonly Word[];
  /** What the ranges say, whatever the name says. */
  ofRanges: ReadonlySet<Concept>;
  domain: Domain | undefined;
  isStatus: boolean;
  /** Why it should not be a device's command. */
  obstacle: Obstacle | undefined;
  place: Whereabouts;
  /** Its name less the function words: the same for all addresses of a device, in whatever order. */
  identity: readonly string[];
  /** Its identity less the place, the words for its kind and remarks in brackets. */
  core: readonly string[];
  /** Set where it is one of three addresses that mix a colour. */
  colorChannel?: Role;
}

const OBSTACLES = ['spare', 'scene', 'central', 'auxiliary', 'alarm'] as const;
const GENERIC_KINDS: readonly Concept[] = ['light', 'cover', 'outlet', 'heating', 'heater', 'ac', 'fan'];
const NOT_A_FUNCTION: readonly Concept[] = ['status', 'actual', 'filler', 'dim', 'slat', 'temperature'];
const OWN_FUNCTIONS = FUNCTION_CONCEPTS.filter((concept) => !NOT_A_FUNCTION.includes(concept));

export function conceptsOf(words: readonly Word[]): Set<Concept> {
  return new Set(words.flatMap((word) => word.concepts));
}

/** A number stays with the word before it, so that "Kind 1 Licht 2" is not "Kind 2 Licht 1". */
export function identityOf(words: readonly Word[]): string[] {
  const terms: string[] = [];
  for (const word of words.filter((each) => !isFunctionWord(each))) {
    if (isNumber(word) && terms.length > 0) terms[terms.length - 1] += ` ${word.id}`;
    else terms.push(word.id);
  }
  return [...new Set(terms)].sort();
}

function coreOf(text: string, words: readonly Word[], { room, floor }: Whereabouts): string[] {
  const remark = /\([^()]*\)/.exec(text);
  const isRemark = ({ start }: Word): boolean =>
    remark !== null && start > remark.index && start < remark.index + remark[0].length;
  const kept = words.filter(
    (word) =>
      !isFunctionWord(word) &&
      !isRemark(word) &&
      !room?.words.includes(word) &&
      !floor?.words.includes(word) &&
      !word.concepts.some((concept) => GENERIC_KINDS.includes(concept)),
  );
  const ids = (numbers: boolean): string[] => kept.filter((word) => isNumber(word) === numbers).map(({ id }) => id);
  return [...[...new Set(ids(false))].sort(), ...ids(true)];
}

interface Range {
  concepts: Set<Concept>;
  place: Whereabouts;
  /** "Schalten und Status" holds both, and says neither of any one address. */
  isMixed: boolean;
}

function readRange(name: string, vocabulary: Vocabulary): Range {
  const text = name.normalize('NFKC');
  const words = vocabulary.read(text);
  const meaningful = words.filter((word) => word.concepts.length > 0 && !word.concepts.includes('and'));
  const isMixed = meaningful.slice(1).some((word, at) => {
    const previous = meaningful[at]!;
    const between = text.slice(previous.end, word.start);
    const isJoined = /[/+,、]/.test(between) || conceptsOf(vocabulary.read(between)).has('and');
    return isJoined && !word.concepts.some((concept) => previous.concepts.includes(concept));
  });
  const concepts = conceptsOf(words);
  if (isMixed) for (const concept of ['status', 'actual', ...OBSTACLES] as const) concepts.delete(concept);
  const place = findWhereabouts(text, words);
  const rooms = words.filter((word) => word.concepts.includes('room'));
  return { concepts, place: isMixed && rooms.length > 1 ? { floor: place.floor } : place, isMixed };
}

/** The function words of the innermost range that has any, unless the name has its own. */
function withContext(said: ReadonlySet<Concept>, ranges: readonly Range[]): Set<Concept> {
  const inContext = new Set(said);
  for (const { concepts, isMixed } of ranges) {
    if (concepts.has('status')) inContext.add('status');
    if (saysAny(inContext, OWN_FUNCTIONS) && !(concepts.has('slat') && !isMixed)) continue;
    if (isMixed && saysAny(said, ['dim', 'slat', 'temperature'])) continue;
    for (const concept of FUNCTION_CONCEPTS) if (concepts.has(concept)) inContext.add(concept);
    if (said.has('dim')) inContext.delete('switch');
  }
  return inContext;
}

function findObstacle(
  entry: ProjectAddress,
  said: ReadonlySet<Concept>,
  ofRanges: ReadonlySet<Concept>,
): Obstacle | undefined {
  if (entry.isSecured) return 'secured';
  if (!/[\p{L}\d]/u.test(entry.name)) return 'spare';
  if (/^1[78](\.|$)/.test(entry.dpt ?? '')) return 'scene';
  return OBSTACLES.find((obstacle) => said.has(obstacle)) ?? OBSTACLES.find((obstacle) => ofRanges.has(obstacle));
}

export function readPoint(entry: ProjectAddress, vocabulary: Vocabulary): Point {
  const description = entry.description.slice(0, 200).normalize('NFKC');
  let text = entry.name.normalize('NFKC').trim();
  // For the addresses of a function, ETS writes only "Schalten" as the name and the rest as the description.
  if (description && vocabulary.read(text).every(isFunctionWord)) text = `${description} ${text}`;
  const words = vocabulary.read(text);
  const said = conceptsOf(words);
  const ranges = entry.ranges.map((name) => readRange(name, vocabulary)).reverse();
  const ofRanges = new Set(ranges.flatMap(({ concepts }) => [...concepts]));
  const evidence = { said, inContext: withContext(said, ranges), dpt: entry.dpt };

  const named = findWhereabouts(text, words);
  const places = [
    named,
    ...ranges.map(({ place }) => place),
    findWhereabouts(description, vocabulary.read(description)),
  ];
  const kindRange = ranges.find(({ concepts }) => domainsNamedBy(concepts).length > 0);
  const kinds = kindRange ? domainsNamedBy(kindRange.concepts) : [];
  return {
    ...evidence,
    entry,
    text,
    words,
    ofRanges,
    domain: findDomain(evidence, kindRange?.isMixed ? sole(kinds) : kinds[0]),
    isStatus: saysAny(evidence.inContext, ['status', 'actual']) || (entry.dpt === '1.011' && !said.has('switch')),
    obstacle: findObstacle(entry, said, ofRanges),
    place: { floor: places.find(({ floor }) => floor)?.floor, room: places.find(({ room }) => room)?.room },
    identity: identityOf(words),
    core: coreOf(text, words, named),
  };
}
