import type { TelegramView } from '../../api/system.ts';
import { formatNumber } from '../language/formats.ts';
import { valueLabel } from '../language/value-words.ts';
import { text } from './text.ts';

function familyOf(dpt: string | null): number {
  return Number(/\d+/.exec(dpt ?? '')?.[0]);
}

/** Empty for a read, and where the type is not known. */
export function valueText({ value, unit, dpt }: TelegramView): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean') return dpt === '1.001' ? valueLabel('power', value) : String(Number(value));
  if (typeof value === 'number') return familyOf(dpt) === 17 ? text.scene(value + 1) : formatNumber(value, unit);
  if (typeof value !== 'object') return String(value);
  return Object.entries(value)
    .map(([name, part]) => `${name}: ${part}`)
    .join(', ');
}

/** What was typed, as the API takes it: text for the text types, else JSON where it parses. */
export function typedValue(typed: string, dpt: string | null): unknown {
  if ([4, 16, 24, 28].includes(familyOf(dpt))) return typed;
  try {
    return JSON.parse(typed.normalize('NFKC').replace(/^(\s*-?\d+),(\d{1,2}\s*)$/, '$1.$2'));
  } catch {
    return typed.trim();
  }
}
