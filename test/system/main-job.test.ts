import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { ChipEmulator, lineFrame, repetitionOf } from '../support/chip-emulator.ts';
import { eventually } from '../support/eventually.ts';
import { groupFrame } from '../support/fake-interface-frames.ts';
import { GatewayProcess } from '../support/gateway-process.ts';
import { startKnxd } from '../support/knxd.ts';

/** A panel recalls scene 3 on 1/7/0, which lights a lamp and dims another. A switch on 1/0/1 is copied to 2/0/1. */
async function furnishedGateway(t: TestContext, bus: string) {
  const gateway = await GatewayProcess.start(t, { bus });
  const lamp = await gateway.device('light', { power: { write: '1/1/1' } });
  const dimmer = await gateway.device('light_dimmer', { power: { write: '1/1/2' }, brightness: { write: '1/2/2' } });
  await gateway.ok('POST', '/scenes', {
    name: 'Evening',
    knx_bind_address: '1/7/0',
    knx_bind_dpt: '18.001',
    knx_scene_id: 3,
    actions: [
      { id: 'lamp', device_uuid: lamp.uuid, action: 'turn_on', params: {}, delay: 0 },
      { id: 'dimmer', device_uuid: dimmer.uuid, action: 'set_brightness', params: { brightness: 20 }, delay: 0 },
    ],
  });
  const target = {
    address: '2/0/1',
    command_type: 'write',
    dpt: '1.001',
    value: { source: 'trigger', value: 'knx_value' },
  };
  await gateway.activate({
    name: 'Copy the switch',
    exec_mode: 'queue',
    flow_data: {
      triggers: [
        {
          uuid: 'press',
          trigger_type: 'knx_group_event',
          knx_addresses: ['1/0/1'],
          knx_event_types: ['write'],
          knx_dpt: '1.001',
        },
      ],
      nodes: [{ uuid: 'send', node_type: 'action', node_subtype: 'knx_send', config: { targets: [target] } }],
      edges: [
        { uuid: 'edge', source_uuid: 'press', source_type: 'trigger', source_handle: 'output', target_uuid: 'send' },
      ],
    },
  });
  return gateway;
}

/** Each of our writes shows once in the group monitor, marked as ours, whatever the medium echoes or confirms. */
async function assertMonitored(gateway: GatewayProcess) {
  const ours = await eventually(async () => {
    const { telegrams } = await gateway.ok('GET', '/bus/telegrams');
    const answers = telegrams.filter(({ address }) => /^(1\/[12]|2)\//.test(address));
    return answers.length >= 3 && answers;
  }, 'our telegrams are confirmed');
  assert.deepEqual(
    ours.map(({ address, outgoing }) => [address, outgoing]),
    [
      ['1/1/1', true],
      ['1/2/2', true],
      ['2/0/1', true],
    ],
  );
}

async function pressAndWatch(knxd: Awaited<ReturnType<typeof startKnxd>>) {
  const seen = await knxd.watch();
  await knxd.write('1/7/0', [3]);
  await eventually(() => seen.length >= 3, "the scene's telegrams");
  await knxd.write('1/0/1', 1);
  await eventually(() => seen.length >= 5, "the workflow's telegram");
  assert.deepEqual(seen, ['Write 1/7/0 03', 'Write 1/1/1 01', 'Write 1/2/2 33', 'Write 1/0/1 01', 'Write 2/0/1 01']);
}

for (const bus of ['tunnel://127.0.0.1', 'tunnel://192.0.2.1?route_back=false', 'routing://']) {
  test(`on knxd over ${bus}, a panel sets off a scene and a workflow`, async (t) => {
    const knxd = await startKnxd(t, { routing: true });
    const gateway = await furnishedGateway(t, bus);
    await pressAndWatch(knxd);
    await assertMonitored(gateway);
    assert.equal(await gateway.stop(), 0);
  });
}

test('the gateway outlives a crash of knxd, and the failed command is not sent afterwards', async (t) => {
  const knxd = await startKnxd(t);
  const gateway = await furnishedGateway(t, 'tunnel://127.0.0.1');
  await knxd.kill();
  const { code } = await gateway.call('POST', '/bus/write', { address: '2/0/9', dpt: '1.001', value: true });
  assert.ok(code === 502 || code === 503, String(code));
  await knxd.start();
  await gateway.connected();
  await pressAndWatch(knxd);
  await assertMonitored(gateway);
});

test('on a TP-UART behind a pty, a panel sets off a scene and a workflow, also after unplugging', async (t) => {
  const chip = await new ChipEmulator().plugIn(t);
  const gateway = await furnishedGateway(t, `tpuart://${chip.path}?chip=tpuart2&address=1.1.250`);
  const press = async () => {
    const recall = lineFrame(groupFrame('1/7/0', [3]));
    chip.sendRaw(Buffer.concat([recall, ...Array(3).fill(repetitionOf(recall))]));
    await eventually(() => chip.sent.length >= 2, "the scene's telegrams");
    chip.sendFrame(groupFrame('1/0/1', 1));
    await eventually(() => chip.sent.length >= 3, "the workflow's telegram");
    assert.deepEqual(
      chip.sent.map(({ source, address, payload }) => [source, address, payload]),
      [
        [0x11fa, '1/1/1', 1],
        [0x11fa, '1/2/2', [0x33]],
        [0x11fa, '2/0/1', 1],
      ],
    );
    chip.frames.length = 0;
  };
  await press();
  await assertMonitored(gateway);

  chip.sendRaw(lineFrame(groupFrame('1/0/1', 0)).subarray(0, 6));
  await eventually(() => chip.acknowledgements.length > 0, "the workflow's address is acknowledged");

  await chip.unplug();
  await eventually(
    async () => (await gateway.ok('GET', '/system/status')).bus.state === 'disconnected',
    'the loss shows',
  );
  await chip.plugIn(t);
  await gateway.connected();
  await press();
  assert.deepEqual(chip.violations, []);
  assert.equal(await gateway.stop(), 0);
});
