import type { FlowData } from '../../../runtime/api/automation.ts';

/** A flow from edges written `t>a` or `a:false>b`. Names that start with t are triggers; every position is 0. */
export function flowOf(...wires: string[]): FlowData {
  const ends = wires.map((wire) => /^(\w+)(?::(\w+))?(?:>(\w+))?$/.exec(wire)!);
  const names = [...new Set(ends.flatMap(([, source, , target]) => (target ? [source!, target] : [source!])))];
  const placed = (uuid: string) => ({ uuid, label: '', enabled: true, pos_x: 0, pos_y: 0 });
  const isTrigger = (name: string) => name.startsWith('t');
  return {
    triggers: names.filter(isTrigger).map((uuid) => ({ ...placed(uuid), trigger_type: 'manual' })),
    nodes: names
      .filter((name) => !isTrigger(name))
      .map((uuid) => ({ ...placed(uuid), node_type: 'delay', node_subtype: 'fixed_delay', config: { seconds: 1 } })),
    edges: ends
      .filter(([, , , target]) => target)
      .map(([uuid, source, handle = 'output', target]) => ({
        uuid,
        source_uuid: source!,
        source_type: isTrigger(source!) ? 'trigger' : 'node',
        source_handle: handle,
        target_uuid: target!,
        target_handle: 'input',
        enabled: true,
      })),
  };
}
