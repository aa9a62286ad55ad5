import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { common } from '../language/common.ts';
import { matcher } from '../language/search.ts';
import { Field, type ValueProps } from './field.tsx';
import { useFloating } from './floating.ts';

const MOST_SHOWN = 60;

export interface Suggestion {
  value: string;
  label: string;
  detail?: string;
}

interface ComboboxProps extends ValueProps<string> {
  /** Called only while the list is open. */
  suggestions: () => readonly Suggestion[];
  /** What the box shows for `value`. */
  text: string;
  placeholder?: string;
  /** Whether what is typed is itself the value, and not only a search. */
  freeText?: boolean;
}

export function Combobox(props: ComboboxProps): VNode {
  /** Undefined while the list is closed. */
  const [query, setQuery] = useState<string>();
  const [isTyping, setTyping] = useState(false);
  const [active, setActive] = useState(-1);
  const input = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLDivElement>(null);
  useFloating(input, list, 'start');
  useEffect(() => void list.current?.children[active]?.scrollIntoView({ block: 'nearest' }), [active]);

  const matches = matcher(query ?? '');
  const found = query === undefined ? [] : props.suggestions().filter(({ label, detail }) => matches(label, detail));
  const shown = found.slice(0, MOST_SHOWN);
  const isOpen = query !== undefined && (shown.length > 0 || !props.freeText);

  function close(): void {
    setQuery(undefined);
    setTyping(false);
    setActive(-1);
  }

  function pick({ value }: Suggestion): void {
    props.onChange(value);
    close();
  }

  function type(text: string): void {
    setQuery(text);
    setTyping(true);
    // A typed address must not be swapped by Enter for a longer one that merely contains it.
    setActive(props.freeText && /^[\d/.\s]*$/.test(text) ? -1 : 0);
    if (props.freeText) props.onChange(text);
  }

  function press(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown') {
      setQuery(query ?? '');
      setActive(query === undefined ? 0 : Math.min(active + 1, shown.length - 1));
    } else if (!isOpen) return;
    else if (event.key === 'ArrowUp') setActive(Math.max(active - 1, 0));
    else if (event.key === 'Enter' && shown[active]) pick(shown[active]);
    else if (event.key === 'Enter' || event.key === 'Escape') close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <Field {...props} error={isTyping ? '' : props.error}>
      {(control) => (
        <>
          <input
            {...control}
            ref={input}
            class="input combobox"
            role="combobox"
            autocomplete="off"
            spellcheck={false}
            placeholder={props.placeholder}
            aria-expanded={isOpen}
            aria-autocomplete="list"
            aria-controls={`${control.id}-list`}
            aria-activedescendant={shown[active] && `${control.id}-${active}`}
            value={isTyping ? query : props.text}
            onInput={(event) => type(event.currentTarget.value)}
            onFocus={(event) => event.currentTarget.select()}
            onClick={() => setQuery(query ?? '')}
            onKeyDown={press}
            onBlur={close}
          />
          {isOpen && (
            <div
              ref={list}
              id={`${control.id}-list`}
              class="floating suggestions"
              role="listbox"
              tabIndex={-1}
              aria-label={props.label}
              onMouseDown={(event) => event.preventDefault()}
            >
              {shown.map((suggestion, index) => (
                <button
                  key={suggestion.value}
                  id={`${control.id}-${index}`}
                  type="button"
                  role="option"
                  tabIndex={-1}
                  aria-selected={index === active}
                  onClick={() => pick(suggestion)}
                >
                  <span>{suggestion.label}</span>
                  <small>{suggestion.detail}</small>
                </button>
              ))}
              {found.length === 0 && <p>{common.noMatches}</p>}
              {found.length > shown.length && <p>{common.moreMatches(found.length - shown.length)}</p>}
            </div>
          )}
        </>
      )}
    </Field>
  );
}
