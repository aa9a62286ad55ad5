import type { VNode } from 'preact';
import { onDemand } from '../shell/on-demand.tsx';
import { WorkflowList } from './list/workflow-list.tsx';

/** The canvas library is most of the weight, and the list does without it. */
const WorkflowEditor = onDemand(async () => (await import('./editor/workflow-editor.tsx')).WorkflowEditor);

/** Everything under #/workflows: the list, `UUID`, `UUID/dry-run`, `UUID/runs` and `UUID/runs/RUN`. */
export function WorkflowsView({ path }: { path: string[] }): VNode {
  const [uuid, view, runUuid] = path;
  if (uuid === undefined) return <WorkflowList />;
  const mode = view === 'dry-run' || view === 'runs' ? view : 'edit';
  return <WorkflowEditor key={uuid} uuid={uuid} mode={mode} runUuid={runUuid} />;
}
