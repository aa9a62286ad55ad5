import type { TelegramView } from '../../api/system.ts';
import { formatNumber } from '../language/formats.ts';
import { valueLabel } from '../language/value-words.ts';
import { text } from './text.ts';

const LEARN_BIT = 0x80;

/** What to type, for the families where that is not simply a number. */
const EXAMPLES: Record<number, string> = {
  1: 'on',
  3: '{"direction":"increase","step":1}',
  10: '07:30',
  11: '2026-06-15',
  19: '2026-06-15T07:30:00',
  232: '#FF8800',
  251: '#FF8800',
};

function familyOf(dpt: string | null | undefined): number {
  return Number(/\d+/.exec(dpt ?? '')?.[0]);
}

export function isSceneType(dpt: string | null | undefined): boolean {
  return [17, 18].includes(familyOf(dpt));
}

export function exampleValue(dpt: string | undefined): string | undefined {
  return EXAMPLES[familyOf(dpt)];
}

/** Counts as ETS does. */
function sceneText(byte: number): string {
  return byte & LEARN_BIT ? text.storeScene(byte - LEARN_BIT + 1) : text.scene(byte + 1);
}

/** Empty for a read, and where the type is not known. */
export function valueText({ value, unit, dpt }: TelegramView): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean') return dpt === '1.001' ? valueLabel('power', value) : String(Number(value));
  if (typeof value === 'number') return isSceneType(dpt) ? sceneText(value) : formatNumber(value, unit);
  if (typeof value !== 'object') return String(value);
  return Object.entries(value)
    .map(([name, part]) => `${name}: ${part}`)
    .join(', ');
}

/** What was typed, as the API takes it: text for the text types, else JSON where it parses. */
export function typedValue(typed: string, dpt: string | undefined): unknown {
  if ([4, 16, 24, 28].includes(familyOf(dpt))) return typed;
  try {
    return JSON.parse(typed.normalize('NFKC').replace(/^(\s*-?\d+),(\d{1,2}\s*)$/, '$1.$2'));
  } catch {
    return typed.trim();
  }
}
