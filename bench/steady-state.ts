import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { findRunningGateway } from '../runtime/cli/running-gateway.ts';
import { median, printTable } from './figures.ts';
import { buildHouse, LARGE_HOUSE, RULES, SMALL_HOUSE } from './houses.ts';
import { gatewayOn, SystemUnderLoad } from './system-under-load.ts';

/** What heavy requests do to the bus, and what an idle gateway costs. */

const ROUNDS = 7;
const IDLE_MS = 60_000;

/** The longest wait for an acknowledgement while `work` lasts. Probing far above a line's rate, it misses no stall. */
async function longestHold(system: SystemUnderLoad, work: Promise<unknown>): Promise<number> {
  let isOver = false;
  const ended = work.finally(() => {
    isOver = true;
  });
  let longest = 0;
  for (let count = 0; !isOver; count++) {
    const left = performance.now();
    await system.report(count);
    longest = Math.max(longest, performance.now() - left);
    await pause(1);
  }
  await ended;
  return longest;
}

async function download(url: string, token: string): Promise<void> {
  const [response] = await once(get(url, { headers: { Authorization: `Bearer ${token}` } }), 'response');
  if (response.statusCode !== 200) throw new Error(`${url} answered ${response.statusCode}`);
  await once(response.resume(), 'end');
}

async function measureHolds(): Promise<void> {
  const { folder, token } = await buildHouse(LARGE_HOUSE);
  const system = await SystemUnderLoad.start(gatewayOn(folder));
  const api = `${findRunningGateway(folder)!.url}/api/v1`;
  const loads: Record<string, () => Promise<void>> = {
    'nothing, for a second': () => pause(1000),
    'GET /devices': () => download(`${api}/devices`, token),
    'GET /system/backup': () => download(`${api}/system/backup`, token),
  };
  const rows = [['during', 'median', 'worst', 'memory after']];
  for (const [name, load] of Object.entries(loads)) {
    const holds: number[] = [];
    for (let round = 0; round < ROUNDS; round++) holds.push(await longestHold(system, load()));
    const times = [median(holds), Math.max(...holds)].map((ms) => `${ms.toFixed(1)} ms`);
    rows.push([name, ...times, `${system.memoryMiB().toFixed(0)} MiB`]);
  }
  await system.stop();
  printTable(`The longest hold of the loop in the large house, over ${ROUNDS} rounds`, rows);
}

async function measureIdle(): Promise<void> {
  // On every address, as on the appliance, so that mDNS is on.
  const system = await SystemUnderLoad.start(gatewayOn((await buildHouse(SMALL_HOUSE)).folder, '0.0.0.0:0'));
  for (let rule = 0; rule < RULES; rule++) system.bus.values.set(`3/0/${rule}`, [0x0c, 0x33]);
  // Until the start-up reads are done.
  await pause(25_000);
  const before = system.cpuMs();
  await pause(IDLE_MS);
  const share = ((system.cpuMs() - before) / IDLE_MS) * 100;
  printTable('A minute on a silent bus, with mDNS on', [
    ['CPU', 'memory'],
    [`${share.toFixed(3)} % of a core`, `${system.memoryMiB().toFixed(0)} MiB`],
  ]);
  await system.stop();
}

await measureHolds();
await measureIdle();
