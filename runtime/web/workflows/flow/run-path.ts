import type { FlowData, NodeLog, SimulatedSend } from '../../../api/automation.ts';

/** What a dry run and a real one have in common. */
export interface Trace {
  triggerUuid: string;
  triggerData: Record<string, unknown>;
  startedAt: string;
  logs: readonly NodeLog[];
  sends: readonly SimulatedSend[];
}

/** The edges by which the run left a step and that brought it to one that ran. */
export function takenEdges(flow: FlowData, trace: Trace): Set<string> {
  const exits = new Map<string, string | null>(trace.logs.map((log) => [log.node_uuid, log.handle]));
  exits.set(trace.triggerUuid, 'output');
  const taken = flow.edges.filter(
    (edge) => edge.enabled && exits.get(edge.source_uuid) === edge.source_handle && exits.has(edge.target_uuid),
  );
  return new Set(taken.map(({ uuid }) => uuid));
}

/** Milliseconds from the trigger to the start of the step. */
export function startOffset(trace: Trace, log: NodeLog): number {
  return Math.max(0, Date.parse(log.started_at) - Date.parse(trace.startedAt));
}

/** Whether the run went through steps that the flow no longer has. */
export function isOfOlderFlow(flow: FlowData, trace: Trace): boolean {
  const present = new Set([...flow.triggers, ...flow.nodes].map(({ uuid }) => uuid));
  return !present.has(trace.triggerUuid) || trace.logs.some((log) => !present.has(log.node_uuid));
}
