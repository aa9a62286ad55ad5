import type { WorkflowDocument, WorkflowView } from '../api/automation.ts';
import { timestamp } from '../time/clock.ts';
import { maskSecrets } from './flow/secrets.ts';
import { mergeSettings } from './workflow-schema.ts';
import type { Workflows } from './workflows.ts';

export function viewWorkflow(workflows: Workflows, uuid: string, isForAdmin: boolean): WorkflowView {
  const { revision: _, ...row } = workflows.rowOf(uuid);
  const { tally, alarms } = workflows.require(uuid);
  const nextAt = Math.min(...alarms.map((alarm) => alarm.nextAt ?? Number.POSITIVE_INFINITY));
  workflows.executions.settle();
  return {
    ...row,
    enabled: row.status === 'active',
    flow_data: maskSecrets(row.flow_data, isForAdmin),
    ...tally.counters,
    next_run_at: Number.isFinite(nextAt) ? timestamp(nextAt) : null,
  };
}

export function exportWorkflow(workflows: Workflows, uuid: string, isForAdmin: boolean): WorkflowDocument {
  const row = workflows.rowOf(uuid);
  return {
    schema_version: 1,
    workflow: { ...mergeSettings(row, {}), flow_data: maskSecrets(row.flow_data, isForAdmin) },
  };
}
