import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../language/formats.ts';
import { onCommit } from './commit.ts';

interface SliderProps {
  label: string;
  value: number | undefined;
  min?: number;
  max?: number;
  step?: number;
  unit?: string;
  class?: string;
  /** Called when the user lets go. */
  onChange: (value: number) => void;
}

export function Slider({ label, value, min = 0, max = 100, step = 1, unit, onChange, ...rest }: SliderProps): VNode {
  const [dragged, setDragged] = useState<number>();
  const shown = dragged ?? value ?? min;
  // A drag that ends where it began brings no change event.
  const release = (): void => void setTimeout(() => setDragged(undefined));
  return (
    <div class={`slider ${rest.class ?? ''}`} style={{ '--fraction': `${(shown - min) / (max - min)}` }}>
      <input
        type="range"
        {...{ min, max, step }}
        value={shown}
        aria-label={label}
        aria-valuetext={formatNumber(shown, unit)}
        onInput={(event) => setDragged(Number(event.currentTarget.value))}
        onPointerUp={release}
        {...onCommit((committed) => {
          setDragged(undefined);
          onChange(Number(committed));
        })}
      />
      {dragged !== undefined && <span aria-hidden="true">{formatNumber(dragged, unit)}</span>}
    </div>
  );
}
