import type { Point } from './points.ts';
import { isFunctionWord, type Vocabulary, type Word } from './vocabulary.ts';
import { KIND_CONCEPTS } from './words/language.ts';

function isKindWord({ concepts }: Word): boolean {
  return KIND_CONCEPTS.some((kind) => concepts.includes(kind));
}

function tidy(text: string): string {
  return text
    .replace(/[_\s]+/g, ' ')
    .replace(/[([][ /,.-]*[)\]]/g, '')
    .replace(/([-/:,.|·])(?: ?[-/:,.|·])+(?= |$)/g, (signs) => (signs.includes(' -') ? ' -' : signs[0]!))
    .replace(/^[ /:,.|·&-]+|[ /:,|·&+-]+$/g, '')
    .replace(/ +/g, ' ');
}

function withoutFunctionWords(text: string, words: readonly Word[]): string {
  let rest = text;
  const dropped = words.filter((word) => isFunctionWord(word) && !isKindWord(word));
  for (const { start, end } of dropped.reverse()) rest = rest.slice(0, start) + rest.slice(end);
  return tidy(rest);
}

function join(first: string, second: string): string {
  return /\p{sc=Han}$/u.test(first) && /^\p{sc=Han}/u.test(second) ? first + second : `${first} ${second}`.trim();
}

/** The name of a device's first address less its function words, filled out from the ranges where it says too little. */
export function deviceName(point: Point, vocabulary: Vocabulary): string {
  const ranges = point.entry.ranges.map((range) => range.normalize('NFKC')).reverse();
  let name = withoutFunctionWords(point.text, point.words);
  if (name === '')
    name = ranges.map((range) => withoutFunctionWords(range, vocabulary.read(range))).find(Boolean) ?? '';
  if (point.core.length > 0 || vocabulary.read(name).some(isKindWord)) return name || tidy(point.text);
  const kind = ranges.flatMap((range) =>
    vocabulary
      .read(range)
      .filter(isKindWord)
      .map(({ start, end }) => range.slice(start, end)),
  );
  return join(name, kind[0] ?? '') || tidy(point.text);
}

export function sensorName(point: Point): string {
  return tidy(point.text);
}

/** Tells apart devices that would have one name: by their rooms, and failing that by their addresses. */
export function distinguish<Named extends { name: string; room: string | null; address: string }>(
  devices: readonly Named[],
): void {
  const additions = [
    (device: Named): string =>
      device.room && !device.name.includes(device.room) ? join(device.room, device.name) : device.name,
    (device: Named): string => `${device.name} (${device.address})`,
  ];
  for (const lengthen of additions) {
    const counts = new Map<string, number>();
    for (const { name } of devices) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const device of devices) if (counts.get(device.name)! > 1) device.name = lengthen(device);
  }
}
