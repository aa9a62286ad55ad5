import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { TextField, type ValueProps } from '../components/field.tsx';
import { text } from './text.ts';

type BusValues = Record<string, number>;

/** Null for text that is not a list of pairs. */
function readPairs(typed: string): BusValues | null {
  const pairs = typed
    .normalize('NFKC')
    .split(/[,;]/)
    .filter((part) => part.trim())
    .map((part) => /^\s*(\w+)\s*[=:]\s*(\d+)\s*$/.exec(part));
  return pairs.includes(null) ? null : Object.fromEntries(pairs.map((pair) => [pair![1], Number(pair![2])]));
}

/** Which number stands for which mode, written as `low=1, high=3`. */
export function BusValuesField({ label, value, onChange }: ValueProps<BusValues | undefined>): VNode {
  const [typed, setTyped] = useState(() =>
    Object.entries(value ?? {})
      .map((pair) => pair.join('='))
      .join(', '),
  );

  function type(next: string): void {
    setTyped(next);
    const pairs = readPairs(next);
    if (pairs) onChange(Object.keys(pairs).length > 0 ? pairs : undefined);
  }

  return (
    <TextField
      code
      label={label}
      hint={text.busValuesHint}
      invalid={readPairs(typed) ? undefined : text.badBusValues}
      value={typed}
      onChange={type}
    />
  );
}
