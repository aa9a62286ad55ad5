import type { VNode } from 'preact';
import type { ExecutionStatus, WorkflowStatus } from '../../../api/automation.ts';
import { Badge, type Tone } from '../../components/states.tsx';
import { listText } from '../language/list-text.ts';

export const STATUS_TONES: Partial<Record<WorkflowStatus | ExecutionStatus, Tone>> = {
  ready: 'info',
  active: 'success',
  error: 'error',
  pending: 'info',
  running: 'info',
  completed: 'success',
  failed: 'error',
  cancelled: 'warning',
  timeout: 'error',
};

export function StatusBadge({ status }: { status: WorkflowStatus | ExecutionStatus }): VNode {
  return <Badge tone={STATUS_TONES[status]}>{listText.statuses[status]}</Badge>;
}
