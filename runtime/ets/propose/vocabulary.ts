import { chinese } from './words/chinese.ts';
import { english } from './words/english.ts';
import { german } from './words/german.ts';
import { type Concept, FUNCTION_CONCEPTS, KIND_CONCEPTS } from './words/language.ts';

/** A word or phrase of a name. Spellings of one room or floor share an `id`. */
export interface Word extends Token {
  concepts: readonly Concept[];
}

interface Token {
  id: string;
  start: number;
  end: number;
}

type Meaning = Pick<Word, 'id' | 'concepts'>;

/** Chinese has no spaces, so each character is a token; elsewhere a change of case or to digits starts one. */
const TOKEN = /\p{sc=Han}|\d+|[%&]|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|(?:(?!\p{sc=Han})\p{L})+/gu;

const LONGEST_COMPOUND = 40;
const SHORTEST_PART = 3;
const SHORTEST_MISSPELLABLE = 6;
/** "Abel" is no "bel", but these short words do end compounds. */
const SHORT_PARTS = new Set(['bad', 'tuer', 'ist', 'led', 'dim', 'hof']);
const SPELLED_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss' };

const FUNCTIONS: ReadonlySet<Concept> = new Set(FUNCTION_CONCEPTS);
/** Words that still mean the same when something unknown is joined on behind them. */
const LEADING: ReadonlySet<Concept> = new Set([...KIND_CONCEPTS, 'auxiliary', 'central', 'scene', 'alarm', 'room']);

export function isFunctionWord(word: Word): boolean {
  return word.concepts.some((concept) => FUNCTIONS.has(concept));
}

export function conceptsOf(words: readonly Word[]): Set<Concept> {
  return new Set(words.flatMap((word) => word.concepts));
}

export function isNumber(word: Token | undefined): boolean {
  return /^\d/.test(word?.id ?? '') && !word!.id.includes(' ');
}

function fold(text: string): string {
  if (/^[a-z]+$/i.test(text)) return text.toLowerCase();
  const spelledOut = text.toLowerCase().replace(/[äöüß]/g, (letter) => SPELLED_OUT[letter]!);
  return spelledOut.normalize('NFD').replace(/\p{M}|^0+(?=\d)/gu, '');
}

function tokenize(text: string): Token[] {
  return Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => ({
    id: fold(token),
    start: index,
    end: index + token.length,
  }));
}

function spellingOf(tokens: readonly Token[]): string {
  return tokens.map(({ id }) => id).join(' ');
}

function withOneLetterLess(word: string): string[] {
  return Array.from(word, (_, at) => word.slice(0, at) + word.slice(at + 1));
}

/** Cuts names into words, by the word lists and by the project's own room names. */
export class Vocabulary {
  private readonly meanings = new Map<string, Meaning>();
  /** The first words of the phrases. */
  private readonly beginnings = new Set<string>();
  private readonly misspellings = new Map<string, Meaning>();
  private readonly known = new Map<string, Word[]>();

  constructor(projectRooms: readonly string[] = []) {
    for (const { concepts, rooms, floors } of [german, english, chinese]) {
      for (const spellings of rooms) this.learn('room', spellings.split(','), true);
      for (const spellings of floors) this.learn('floor', spellings.split(','), true);
      for (const [concept, list] of Object.entries(concepts)) this.learn(concept as Concept, list.split(','), false);
    }
    for (const [spelling, meaning] of this.meanings) {
      if (spelling.length < SHORTEST_MISSPELLABLE || !meaning.concepts.some((concept) => FUNCTIONS.has(concept)))
        continue;
      // A word that lacks its first or last letter is too often another word.
      for (const shorter of withOneLetterLess(spelling).slice(1, -1)) this.misspellings.set(shorter, meaning);
    }
    const unknownRooms = projectRooms.filter((room) => /\p{L}.*\S/u.test(room) && !this.meaningOf(room));
    this.learn('room', unknownRooms, false);
  }

  /** `text` must be in normal form NFKC, for the positions to hold. */
  read(text: string): Word[] {
    let words = this.known.get(text);
    if (words) return words;
    words = [];
    const tokens = tokenize(text);
    for (let at = 0; at < tokens.length; ) {
      const { meaning, length } = this.longestPhrase(tokens, at);
      const [{ start }, { end }] = [tokens[at]!, tokens[at + length - 1]!];
      if (meaning) words.push({ id: meaning.id, concepts: meaning.concepts, start, end });
      else words.push(...this.readUnknown(text, tokens[at]!));
      at += length;
    }
    words = words.map((_, at, all) => inItsPlace(text, all, at));
    this.known.set(text, words);
    return words;
  }

  private longestPhrase(tokens: readonly Token[], start: number): { meaning?: Meaning; length: number } {
    let longest: { meaning?: Meaning; length: number } = { length: 1 };
    let spelling = '';
    for (let at = start; at < tokens.length && (at === start || this.beginnings.has(spelling)); at++) {
      spelling = at === start ? tokens[at]!.id : `${spelling} ${tokens[at]!.id}`;
      const meaning = this.meanings.get(spelling);
      if (meaning) longest = { meaning, length: at - start + 1 };
    }
    return longest;
  }

  private meaningOf(phrase: string): Meaning | undefined {
    return this.meanings.get(spellingOf(tokenize(phrase.normalize('NFKC'))));
  }

  private learn(concept: Concept, phrases: readonly string[], areSynonyms: boolean): void {
    const spellings = phrases.map((phrase) => spellingOf(tokenize(phrase.normalize('NFKC')))).filter(Boolean);
    for (const spelling of spellings) {
      const { id = areSynonyms ? spellings[0]! : spelling, concepts = [] } = this.meanings.get(spelling) ?? {};
      this.meanings.set(spelling, { id, concepts: [...concepts, concept] });
      for (const { index } of spelling.matchAll(/ /g)) this.beginnings.add(spelling.slice(0, index));
    }
  }

  private readUnknown(text: string, token: Token): Word[] {
    const { id } = token;
    if (id.length > LONGEST_COMPOUND || isNumber(token)) return [{ ...token, concepts: [] }];
    const undoubled = withOneLetterLess(id).filter(
      (_, at) => id.length > SHORTEST_MISSPELLABLE && id[at] === id[at + 1],
    );
    const misspelled = this.misspellings.get(id) ?? undoubled.map((one) => this.meanings.get(one)).find(Boolean);
    if (misspelled) return [{ ...token, ...misspelled }];
    return this.splitCompound(text, token.start, token.end) ?? [{ ...token, concepts: [] }];
  }

  private partAt(text: string, start: number, end: number): Word | undefined {
    const spelling = fold(text.slice(start, end));
    const meaning =
      spelling.length > SHORTEST_PART || SHORT_PARTS.has(spelling) ? this.meanings.get(spelling) : undefined;
    return meaning && { ...meaning, start, end };
  }

  /** The front of a compound, which may end in a joining n, s, en or es. */
  private frontOf(text: string, start: number, end: number): Word[] {
    const joint = /e?[ns]$/i.exec(text.slice(start, end))?.[0].length ?? 0;
    for (let cut = 0; cut <= joint; cut++) {
      const part = this.partAt(text, start, end - cut);
      if (part) return [part];
    }
    const id = fold(text.slice(start, end));
    return this.splitCompound(text, start, end) ?? [{ id: id.replace(/(?<=e)n$/, ''), concepts: [], start, end }];
  }

  private splitCompound(text: string, start: number, end: number): Word[] | undefined {
    for (let cut = start + SHORTEST_PART; cut <= end - SHORTEST_PART; cut++) {
      const head = this.partAt(text, cut, end);
      if (head?.concepts.includes('roomNoun'))
        return [{ id: fold(text.slice(start, end)), concepts: ['room'], start, end }];
      if (!head) continue;
      const front = this.frontOf(text, start, cut);
      // After something unknown, a short ending is chance: "Kontrast", "Twist", "Sled".
      if (front.at(-1)!.concepts.length > 0 || end - cut > SHORTEST_PART + 1) return [...front, head];
    }
    for (let cut = end - SHORTEST_PART; cut > start + SHORTEST_PART + 1; cut--) {
      const front = this.partAt(text, start, cut);
      if (front?.concepts.some((concept) => LEADING.has(concept))) {
        return [front, { id: fold(text.slice(cut, end)), concepts: [], start: cut, end }];
      }
    }
    return undefined;
  }
}

/** Some words change their meaning with what follows. */
function inItsPlace(text: string, words: readonly Word[], at: number): Word {
  const word = words[at]!;
  const [next, afterNext] = [words[at + 1], words[at + 2]];
  const as = (...concepts: Concept[]): Word => ({ ...word, concepts });
  // "Licht auf Terrasse" opens nothing.
  if (word.concepts.includes('oneWay') && at > 0 && next && !isFunctionWord(next) && !isNumber(next)) return as();
  // In front of another function word, "KZ" is the Kinderzimmer.
  if (word.concepts.includes('shortPress') && at === 0 && words.slice(1).some(isFunctionWord)) return as('room');
  if (!isNumber(next)) return word;
  // "RM5" and "Rm 5" are rooms and no Rückmeldung, "Level 2" is a floor, and "SP1" is a label.
  const isJoined = next!.start === word.end;
  if (isJoined ? word.id === 'rm' || word.id === 'r' : text.slice(word.start, word.end) === 'Rm') return as('roomNoun');
  if (word.id === 'level' && afterNext && afterNext.id !== '%' && !isNumber(afterNext)) return as('floor');
  return isJoined && /^[a-z]{1,2}$/.test(word.id) && isFunctionWord(word) ? as() : word;
}
