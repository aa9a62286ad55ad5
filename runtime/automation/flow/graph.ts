import type { FlowData, FlowNode } from '../../api/automation.ts';

function targetsBySource({ edges }: Pick<FlowData, 'edges'>): Map<string, string[]> {
  const targets = new Map<string, string[]>();
  for (const { source_uuid, target_uuid } of edges) {
    const known = targets.get(source_uuid);
    if (known) known.push(target_uuid);
    else targets.set(source_uuid, [target_uuid]);
  }
  return targets;
}

/** Each node after its sources, and otherwise in the order of the edges. Nodes on or behind a cycle are left out. */
export function orderNodes(flow: FlowData): FlowNode[] {
  const targets = targetsBySource(flow);
  const open = new Map(flow.nodes.map((node) => [node.uuid, { node, sources: 0 }]));
  const triggers = new Set(flow.triggers.map(({ uuid }) => uuid));
  for (const { source_uuid, target_uuid } of flow.edges) {
    const target = open.get(target_uuid);
    if (target && (open.has(source_uuid) || triggers.has(source_uuid))) target.sources++;
  }
  const ordered = [...open.values()].filter(({ sources }) => sources === 0).map(({ node }) => node);
  const release = (source: string): void => {
    for (const uuid of targets.get(source) ?? []) {
      const target = open.get(uuid);
      if (target && --target.sources === 0) ordered.push(target.node);
    }
  };
  for (const uuid of triggers) release(uuid);
  // The list grows while it is walked.
  for (const { uuid } of ordered) release(uuid);
  return ordered;
}

/** What one or more of these edges lead to from `starts`. */
export function reachableFrom(starts: readonly string[], edges: FlowData['edges']): Set<string> {
  const targets = targetsBySource({ edges });
  const reached = new Set(starts.flatMap((uuid) => targets.get(uuid) ?? []));
  for (const uuid of reached) for (const target of targets.get(uuid) ?? []) reached.add(target);
  return reached;
}

/** A `node_output` ref is a node's uuid, then perhaps a path. A placeholder uuid may itself hold dots. */
export function findOutput(uuids: readonly string[], ref: string): { index: number; path: string } | undefined {
  for (let end = ref.length; end > 0; end = ref.lastIndexOf('.', end - 1)) {
    const index = uuids.indexOf(ref.slice(0, end));
    if (index >= 0) return { index, path: ref.slice(end) };
  }
  return undefined;
}
