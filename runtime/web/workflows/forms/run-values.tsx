import { Braces } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { Icon } from '../../components/icon.tsx';
import { Menu } from '../../components/menu.tsx';
import { type Editor, useEditor } from '../editor/editor.ts';
import { asText } from '../flow/field-values.ts';
import { isTrigger } from '../flow/steps.ts';
import { formText } from '../language/form-text.ts';

/** What a run of this flow will know, for the inputs that can refer to it. */

export function triggerPaths(editor: Editor): string[] {
  const definitions = editor.draft.flow.triggers.map((trigger) => editor.definitionOf(trigger));
  return [
    ...new Set(definitions.flatMap((definition) => (definition && isTrigger(definition) ? definition.data_paths : []))),
  ];
}

export function variableKeys(editor: Editor): string[] {
  return [...new Set(editor.draft.flow.nodes.map(({ config }) => asText(config.output_key ?? config.key)))].filter(
    Boolean,
  );
}

/** Puts a menu of placeholders beside the label of the input within. */
export function WithPlaceholders(props: { onPick: (placeholder: string) => void; children: ComponentChildren }): VNode {
  const editor = useEditor();
  const items = [
    ...triggerPaths(editor).map((path) => `trigger.${path}`),
    ...variableKeys(editor).map((key) => `var.${key}`),
  ].map((name) => ({ label: name, icon: Braces, onSelect: () => props.onPick(`{{${name}}}`) }));
  return (
    <div class="with-placeholders">
      {props.children}
      {items.length > 0 && (
        <Menu label={formText.insertValue} class="placeholder-button" items={items}>
          <Icon icon={Braces} size={14} />
          {formText.insertValue}
        </Menu>
      )}
    </div>
  );
}
