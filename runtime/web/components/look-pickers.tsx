import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { common } from '../language/common.ts';

import { Icon } from './icon.tsx';
import { NAMED_ICONS, namedIcon } from './named-icons.ts';

const COLOURS = ['#3B82F6', '#6366F1', '#A855F7', '#EC4899', '#EF4444', '#F59E0B', '#22C55E', '#14B8A6', '#64748B'];

interface LookProps {
  value: string;
  onChange: (value: string) => void;
}

/** Colours come from API clients too, and only a plain hex colour may reach a style. */
export function safeColour(colour: string): string {
  return /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(colour) ? colour : COLOURS[0]!;
}

/** The round, tinted icon of a scene or a workflow. */
export function Emblem({ icon, colour }: { icon: string; colour: string }): VNode {
  return (
    <span class="emblem" style={{ '--tint': safeColour(colour) }}>
      <Icon icon={namedIcon(icon)} />
    </span>
  );
}

export function IconPicker({ value, onChange }: LookProps): VNode {
  const group = useId();
  return (
    <fieldset class="field">
      <legend class="field-label">{common.icon}</legend>
      <div class="icon-choices">
        {[...NAMED_ICONS].map(([name, icon]) => (
          <label key={name} title={name}>
            <input
              class="unseen"
              type="radio"
              name={group}
              aria-label={name}
              checked={icon === namedIcon(value)}
              onChange={() => onChange(name)}
            />
            <Icon icon={icon} />
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function ColourPicker({
  value,
  onChange,
  colours = COLOURS,
}: LookProps & { colours?: readonly string[] }): VNode {
  return (
    <fieldset class="field">
      <legend class="field-label">{common.colour}</legend>
      <div class="swatches">
        {colours.map((colour) => (
          <button
            key={colour}
            type="button"
            style={{ '--tint': colour }}
            aria-label={colour}
            aria-pressed={colour === value.toUpperCase()}
            onClick={() => onChange(colour)}
          />
        ))}
        <input
          type="color"
          aria-label={common.colour}
          value={safeColour(value)}
          // The workflow canvas brings preact/compat, after which a plain onChange fires, and sends, on every move.
          onChangeCapture={(event) => onChange(event.currentTarget.value.toUpperCase())}
        />
      </div>
    </fieldset>
  );
}
