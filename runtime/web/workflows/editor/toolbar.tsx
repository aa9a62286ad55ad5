import { CopyPlus, Network, Redo2, Trash2, Undo2 } from 'lucide';
import type { VNode } from 'preact';
import { IconButton } from '../../components/button.tsx';
import { useCanvasView } from '../canvas/canvas-view.ts';
import { duplicate, remove } from '../flow/edits.ts';
import { ROW_PITCH, tidy } from '../flow/layout.ts';
import { stepsOf } from '../flow/steps.ts';
import { editorText } from '../language/editor-text.ts';
import { useEditor } from './editor.ts';
import { useShortcuts } from './shortcuts.ts';

export function Toolbar(): VNode {
  const editor = useEditor();
  const { draft } = editor;
  const view = useCanvasView();
  const selection = draft.selection.value;
  const steps = stepsOf(draft.flow);
  const selectedRows = steps.filter(({ uuid }) => selection.has(uuid)).map((step) => step.pos_y);

  function deleteSelection(): void {
    if (selection.size === 0) return;
    editor.edit(remove(draft.flow, selection));
    view.focus();
  }

  function duplicateSelection(): void {
    if (selectedRows.length === 0) return;
    const drop = Math.max(...steps.map((step) => step.pos_y)) - Math.min(...selectedRows) + ROW_PITCH;
    const { flow, copies } = duplicate(draft.flow, selection, drop);
    if (editor.edit(flow)) draft.select(copies);
  }

  function tidyUp(): void {
    editor.edit(tidy(draft.flow));
    view.fit(draft.flow);
  }

  useShortcuts({
    Delete: deleteSelection,
    Backspace: deleteSelection,
    'Control+z': () => draft.undo(),
    'Control+y': () => draft.redo(),
    'Control+Shift+z': () => draft.redo(),
    'Control+d': duplicateSelection,
    'Control+a': () => draft.select(steps.map(({ uuid }) => uuid)),
  });

  return (
    <div class="workflow-tools">
      <IconButton icon={Undo2} label={editorText.undo} disabled={!draft.canUndo} onClick={() => draft.undo()} />
      <IconButton icon={Redo2} label={editorText.redo} disabled={!draft.canRedo} onClick={() => draft.redo()} />
      <IconButton icon={Network} label={editorText.tidy} disabled={steps.length < 2} onClick={tidyUp} />
      <IconButton
        icon={CopyPlus}
        label={editorText.duplicate}
        disabled={selectedRows.length === 0}
        onClick={duplicateSelection}
      />
      <IconButton
        icon={Trash2}
        label={editorText.deleteSelection}
        disabled={selection.size === 0}
        onClick={deleteSelection}
      />
    </div>
  );
}
