import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ChipEmulator } from '../support/chip-emulator.ts';
import { eventually } from '../support/eventually.ts';
import { groupFrame } from '../support/fake-interface-frames.ts';
import { startKnxd } from '../support/knxd.ts';

for (const [model, driver] of [
  ['tpuart2', 'tpuart'],
  ['ncn5120', 'ncn5120'],
] as const) {
  test(`knxd's ${driver} driver takes the emulator for a chip`, async (t) => {
    const chip = await new ChipEmulator(model).plugIn(t);
    const knxd = await startKnxd(t, { bus: [`driver = ${driver}`, `device = ${chip.path}`] });
    await eventually(() => chip.stateRequests > 0, 'knxd resets the chip and asks for its state');
    const seen = await knxd.watch();

    const payloads = [1, [0x0c, 0x1c], Array(14).fill(0x41), Array(20).fill(0x42)];
    const sent = () => chip.sent.filter(({ address }) => address === '2/0/1').map(({ payload }) => payload);
    for (const payload of payloads) await knxd.write('2/0/1', payload);
    await eventually(() => sent().length >= payloads.length, 'knxd sends one frame after another');
    chip.sendFrame(groupFrame('1/0/1', [0x0d, 0x14]));
    chip.sendFrame(groupFrame('1/0/2', 1));
    await eventually(() => seen.includes('Write 1/0/2 01'), 'knxd hears the line');

    assert.deepEqual(sent(), payloads);
    // An echo that knxd did not know for its own would show as a further telegram, and a missed confirmation as a reset.
    assert.deepEqual(seen.slice(payloads.length), ['Write 1/0/1 0D 14', 'Write 1/0/2 01']);
    assert.deepEqual([chip.resets, chip.violations], [1, []]);
  });
}
