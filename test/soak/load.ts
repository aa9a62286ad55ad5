import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { eventually } from '../support/eventually.ts';
import { FakeInterface } from '../support/fake-interface.ts';
import { GatewayProcess } from '../support/gateway-process.ts';
import { type Dice, furnishBusyHouse, instantButton, statusTelegram, waitingButton } from './busy-house.ts';

const TELEGRAMS_PER_RUN = 10;
const STAGES = 10;
/** Growth is counted from here: by then the history is full and the code is compiled. */
const SETTLED_STAGE = 4;
const MIB = 2 ** 20;
const MOST_GROWTH = { held: 1.5 * MIB, rss: 8 * MIB, store: 2 * MIB, descriptors: 2 };
/** In a shorter soak V8 is still sizing its young generation, so resident memory says nothing about leaks. */
const RUNS_FOR_STEADY_RSS = 50_000;

async function sample(gateway: GatewayProcess) {
  gateway.output = '';
  gateway.process!.kill('SIGUSR2');
  const report = await eventually(() => /^probe (.*)\n/m.exec(gateway.output)?.[1], 'the probe answers');
  return {
    ...(JSON.parse(report) as { held: number; rss: number }),
    store: statSync(join(gateway.folder, 'data.mdb')).size,
    descriptors: readdirSync(`/proc/${gateway.process!.pid}/fd`).length,
  };
}

/** Telegrams through a real tunnel, each sent when the last is acknowledged. One in ten starts a run. */
export async function soakLoad(t: Pick<TestContext, 'after'>, runs: number, roll: Dice) {
  const bus = await FakeInterface.start();
  t.after(() => bus.close());
  bus.recording = false;
  const env = { NODE_OPTIONS: `--expose-gc --import=${new URL('probe.js', import.meta.url)}` };
  const gateway = await GatewayProcess.start(t, { bus: bus.url, env });
  await furnishBusyHouse(gateway, 1);
  const counters = async () => (await gateway.ok('GET', '/system/status')).counters;

  const samples = [];
  for (let started = 0; started < runs; ) {
    for (let run = 0; run < runs / STAGES; run++, started++) {
      assert.ok(await bus.send(roll(10) === 0 ? waitingButton(roll(100)) : instantButton(started), 1));
      for (let sent = 1; sent < TELEGRAMS_PER_RUN; sent++) assert.ok(await bus.send(...statusTelegram(roll)));
    }
    await eventually(async () => (await counters()).runs_ended === started, `${started} runs have ended`);
    samples.push(await sample(gateway));
  }

  const { telegrams_received, runs_failed, store_write_failures, history_entries_dropped } = await counters();
  assert.deepEqual(
    [telegrams_received, runs_failed, store_write_failures, history_entries_dropped],
    [runs * TELEGRAMS_PER_RUN, 0, 0, 0],
  );
  await gateway.kill();
  const [settled, last] = [samples[SETTLED_STAGE - 1]!, samples.at(-1)!];
  const course = (what: 'held' | 'rss' | 'store') => samples.map((each) => (each[what] / MIB).toFixed(1)).join(' ');
  const report = `${telegrams_received} telegrams and ${runs} runs; MiB after each tenth:
  heap and buffers  ${course('held')}
  resident          ${course('rss')}
  store file        ${course('store')}`;
  for (const what of ['held', 'rss', 'store', 'descriptors'] as const) {
    if (what === 'rss' && runs < RUNS_FOR_STEADY_RSS) continue;
    assert.ok(last[what] - settled[what] <= MOST_GROWTH[what], `${what} grew from ${settled[what]}. ${report}`);
  }
  return report;
}
