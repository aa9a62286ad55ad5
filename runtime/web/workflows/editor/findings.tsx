import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide';
import type { VNode } from 'preact';
import type { Finding } from '../../../api/automation.ts';
import { Button } from '../../components/button.tsx';
import { Icon } from '../../components/icon.tsx';
import { Notice } from '../../components/states.tsx';
import { common } from '../../language/common.ts';
import { findStep } from '../flow/steps.ts';
import { editorText } from '../language/editor-text.ts';
import { describeFinding } from '../language/finding-words.ts';
import { useEditor } from './editor.ts';
import { SidePanel } from './side-panel.tsx';

const ICONS = { error: CircleAlert, warning: TriangleAlert, success: CircleCheck };

export function FindingsButton({ onClick }: { onClick: () => void }): VNode {
  const { validation, validationFailure } = useEditor();
  const { errors = [], warnings = [] } = validation.value ?? {};
  const tone = validationFailure.value || errors.length > 0 ? 'error' : warnings.length > 0 ? 'warning' : 'success';
  const counts = [
    errors.length > 0 && editorText.problems(errors.length),
    warnings.length > 0 && editorText.warnings(warnings.length),
  ];
  return (
    <div class="workflow-verdict" role="status">
      {(validation.value || validationFailure.value) && (
        <button type="button" class={`verdict ${tone}`} onClick={onClick}>
          <Icon icon={ICONS[tone]} size={16} />
          {validationFailure.value
            ? editorText.notChecked
            : counts.filter(Boolean).join(' · ') || editorText.noProblems}
        </button>
      )}
    </div>
  );
}

/** Also holds what has no place on the canvas: faults of the whole flow, and of edges that lead nowhere. */
export function FindingsPanel({ onPick, onClose }: { onPick: () => void; onClose: () => void }): VNode {
  const editor = useEditor();
  const { errors = [], warnings = [] } = editor.validation.value ?? {};
  const failure = editor.validationFailure.value;

  function entry(finding: Finding, tone: keyof typeof ICONS): VNode {
    const step = findStep(editor.draft.flow, finding.node_uuid);
    const edge = editor.draft.flow.edges.find(({ uuid }) => uuid === finding.node_uuid);
    function pick(): void {
      editor.draft.select([finding.node_uuid]);
      onPick();
    }
    return (
      <li key={finding.node_uuid + finding.message}>
        <button type="button" class={tone} disabled={finding.node_uuid === ''} onClick={pick}>
          <Icon icon={ICONS[tone]} size={18} />
          <span class="grow">
            {step && <strong>{editor.nameOf(step.uuid)}</strong>}
            {edge && <strong>{editor.nameOfEdge(edge)}</strong>}
            {describeFinding(finding, step, step && editor.definitionOf(step))}
          </span>
        </button>
      </li>
    );
  }

  return (
    <SidePanel title={editorText.findings} onClose={onClose}>
      {failure && (
        <Notice tone="error" action={<Button onClick={() => editor.validate()}>{common.retry}</Button>}>
          {failure}
        </Notice>
      )}
      {!failure && errors.length === 0 && <Notice tone="success">{editorText.readyAdvice}</Notice>}
      <ul class="panel-list">
        {errors.map((finding) => entry(finding, 'error'))}
        {warnings.map((finding) => entry(finding, 'warning'))}
      </ul>
    </SidePanel>
  );
}
