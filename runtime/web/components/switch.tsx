import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Choice, ValueProps } from './field.tsx';
import { toastError } from './toast.tsx';

interface SwitchProps {
  label: string;
  value: boolean;
  disabled?: boolean;
  id?: string;
  /** A returned promise that fails becomes a toast. */
  onChange: (value: boolean) => unknown;
}

export function Switch({ label, value, disabled, id, onChange }: SwitchProps): VNode {
  return (
    <button
      type="button"
      role="switch"
      class="switch"
      id={id}
      aria-label={label}
      aria-checked={value}
      disabled={disabled}
      onClick={() => Promise.resolve(onChange(!value)).catch(toastError)}
    />
  );
}

export function SwitchField({ label, hint, error, value, disabled, onChange }: ValueProps<boolean>): VNode {
  const id = useId();
  return (
    <div class="switch-field">
      <div>
        <label for={id}>{label}</label>
        {(error || hint) && <p class={error ? 'field-note error' : 'field-note'}>{error || hint}</p>}
      </div>
      <Switch {...{ id, label, value, disabled, onChange }} />
    </div>
  );
}

/** A few choices side by side. */
export function Segments<Value extends string>(
  props: ValueProps<Value> & { options: readonly Choice<Value>[] },
): VNode {
  return (
    <fieldset class="field" disabled={props.disabled}>
      <legend class={props.hideLabel ? 'unseen' : 'field-label'}>{props.label}</legend>
      <div class="segments">
        {props.options.map(({ value, label }) => (
          <button key={value} type="button" aria-pressed={value === props.value} onClick={() => props.onChange(value)}>
            {label}
          </button>
        ))}
      </div>
      {props.hint && <p class="field-note">{props.hint}</p>}
    </fieldset>
  );
}
