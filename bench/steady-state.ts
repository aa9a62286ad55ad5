import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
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

/** A thread of its own, so that taking in megabytes does not delay the probe. */
const CLIENT = `
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', ({ url, token }) =>
    require('node:http').get(url, { headers: { Authorization: 'Bearer ' + token } }, (response) =>
      response.resume().on('end', () => parentPort.postMessage(response.statusCode))));`;

async function download(client: Worker, url: string, token: string): Promise<void> {
  client.postMessage({ url, token });
  const [status] = await once(client, 'message');
  if (status !== 200) throw new Error(`${url} answered ${status}`);
}

async function measureHolds(): Promise<void> {
  const { folder, token } = await buildHouse(LARGE_HOUSE);
  const system = await SystemUnderLoad.start(gatewayOn(folder));
  const api = `${findRunningGateway(folder)!.url}/api/v1`;
  const client = new Worker(CLIENT, { eval: true, execArgv: [] });
  await download(client, `${api}/system/status`, token);
  const loads: Record<string, () => Promise<void>> = {
    'nothing, for a second': () => pause(1000),
    'GET /devices': () => download(client, `${api}/devices`, token),
    'GET /system/backup': () => download(client, `${api}/system/backup`, token),
  };
  const rows = [['during', 'median', 'worst', 'memory after']];
  for (const [name, load] of Object.entries(loads)) {
    const holds: number[] = [];
    for (let round = 0; round < ROUNDS; round++) holds.push(await longestHold(system, load()));
    const times = [median(holds), Math.max(...holds)].map((ms) => `${ms.toFixed(1)} ms`);
    rows.push([name, ...times, `${system.memoryMiB().toFixed(0)} MiB`]);
  }
  await Promise.all([system.stop(), client.terminate()]);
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
