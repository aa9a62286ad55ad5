/** A workflow of one mqtt_message trigger and one action. */
export function onMessage(trigger: Record<string, unknown>, subtype: string, config: Record<string, unknown>) {
  return {
    name: `${subtype} on ${JSON.stringify(trigger)}`.slice(-128),
    flow_data: {
      triggers: [{ uuid: 't', trigger_type: 'mqtt_message', ...trigger }],
      nodes: [{ uuid: 'n', node_type: 'action', node_subtype: subtype, config }],
      edges: [{ uuid: 'e', source_uuid: 't', target_uuid: 'n' }],
    },
  };
}

/** Writes a value of the trigger's data to the bus. */
export function forwarding(trigger: Record<string, unknown>, address: string, dpt = '5', path = 'new_value') {
  const target = { address, command_type: 'write', dpt, value: { source: 'trigger', value: path } };
  return onMessage(trigger, 'knx_send', { targets: [target] });
}
