import { Search } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useState } from 'preact/hooks';
import { Icon } from './icon.tsx';

export interface FieldProps {
  label: string;
  hint?: string;
  error?: string;
  /** An error that also stops the form around it from being submitted. */
  invalid?: string;
  required?: boolean;
  disabled?: boolean;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
}

export interface ValueProps<Value> extends FieldProps {
  value: Value;
  onChange: (value: Value) => void;
}

/** What ties a control to its label and its note. */
export interface ControlAttributes {
  id: string;
  required: boolean | undefined;
  disabled: boolean | undefined;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

export function Field(props: FieldProps & { children: (control: ControlAttributes) => ComponentChildren }): VNode {
  const { label, hint, invalid, required, disabled } = props;
  const error = props.error ?? invalid;
  const id = useId();
  const note = error || hint;
  useLayoutEffect(
    () => (document.getElementById(id) as HTMLInputElement | null)?.setCustomValidity?.(invalid ?? ''),
    [invalid],
  );
  return (
    <div class="field">
      <label for={id} class={props.hideLabel ? 'unseen' : 'field-label'}>
        {label}
      </label>
      {props.children({
        id,
        required,
        disabled,
        'aria-invalid': Boolean(error),
        'aria-describedby': note ? `${id}-note` : undefined,
      })}
      {note && (
        <p id={`${id}-note`} class={error ? 'field-note error' : 'field-note'}>
          {note}
        </p>
      )}
    </div>
  );
}

interface TextFieldProps extends ValueProps<string> {
  type?: 'text' | 'password' | 'time' | 'date' | 'color';
  placeholder?: string;
  autocomplete?: string;
  autofocus?: boolean;
  /** More than one makes it a text area. */
  rows?: number;
  /** For addresses, URLs and code: fixed width, and no spelling help. */
  code?: boolean;
}

export function TextField(props: TextFieldProps): VNode {
  const { value, placeholder, autofocus, autocomplete = 'off', rows = 1, code } = props;
  const shared = {
    value,
    placeholder,
    autofocus,
    autocomplete,
    class: code ? 'input code' : 'input',
    ...(code && { spellcheck: false, autocapitalize: 'off' as const }),
    onInput: (event: Event) => props.onChange((event.currentTarget as HTMLInputElement).value),
  };
  return (
    <Field {...props}>
      {(control) =>
        rows > 1 ? (
          <textarea {...control} {...shared} rows={rows} />
        ) : (
          <input {...control} {...shared} type={(props.type ?? 'text') as 'text'} />
        )
      }
    </Field>
  );
}

interface NumberFieldProps extends ValueProps<number | null> {
  min?: number;
  max?: number;
  step?: number;
  unit?: string;
  placeholder?: string;
}

/** Empty is null. */
export function NumberField(props: NumberFieldProps): VNode {
  const { value, min, max, step, unit, placeholder } = props;
  // What was typed stands while it means the same number, so that "1.0" can become "1.05".
  const [typed, setTyped] = useState('');
  const read = (text: string): number | null => (text === '' ? null : Number(text));
  function type(text: string): void {
    setTyped(text);
    props.onChange(read(text));
  }
  return (
    <Field {...props}>
      {(control) => (
        <div class="with-unit">
          <input
            {...control}
            {...{ min, max, placeholder }}
            class="input"
            type="number"
            step={step ?? 'any'}
            value={read(typed) === value ? typed : (value ?? '')}
            onInput={(event) => type(event.currentTarget.value)}
          />
          {unit && <span>{unit}</span>}
        </div>
      )}
    </Field>
  );
}

export interface Choice<Value extends string = string> {
  value: Value;
  label: string;
}

export function SelectField<Value extends string>(
  props: ValueProps<Value> & { options: readonly Choice<Value>[]; placeholder?: string },
): VNode {
  const { value, options } = props;
  return (
    <Field {...props}>
      {(control) => (
        <select
          {...control}
          class="input"
          value={value}
          onChange={(event) => props.onChange(event.currentTarget.value as Value)}
        >
          {!options.some((option) => option.value === value) && (
            <option value={value} disabled>
              {props.placeholder ?? value}
            </option>
          )}
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function SearchField({ label, value, onChange }: ValueProps<string>): VNode {
  return (
    <div class="search">
      <Icon icon={Search} size={18} />
      <input
        class="input"
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}
