import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { type TestContext, test } from 'node:test';
import { eventually } from '../support/eventually.ts';
import { GatewayProcess } from '../support/gateway-process.ts';
import { startKnxd } from '../support/knxd.ts';

/** The type and a value, then the knx package's notation where it has another. */
const VALUES = [
  ['1.001', true],
  ['5.001', 20],
  ['5.010', 32],
  ['6.010', -100],
  ['7.001', 54321],
  ['8.001', -12345],
  ['9.001', 21.5],
  ['9.001', -2],
  ['12.001', 4_000_000_000],
  ['13.001', -2_000_000_000],
  ['14.056', 1234.5],
  ['16.000', 'KNX is OK'],
  ['232.600', '#FF8001', { red: 255, green: 128, blue: 1 }],
] as const;

/** The knx package in a process of its own, since it leaves timers and sockets behind. */
async function startSecondClient(t: TestContext) {
  const client = fork(new URL('../support/knxd-second-client.ts', import.meta.url));
  t.after(() => client.kill('SIGKILL'));
  await once(client, 'message', { signal: AbortSignal.timeout(20_000) });
  const heard = new Map<string, unknown>();
  client.on('message', ({ address, value }: any) => heard.set(address, value));
  return { client, heard };
}

test('the knx package, on a tunnel of knxd, and the gateway, on its multicast, agree on values both ways', async (t) => {
  await startKnxd(t, { routing: true });
  const gateway = await GatewayProcess.start(t, { bus: 'routing://' });
  const { client, heard } = await startSecondClient(t);

  for (const [index, [dpt, value, theirs = value]] of VALUES.entries()) {
    const address = `5/0/${index}`;
    client.send({ address, dpt, value: theirs });
    await eventually(() => heard.has(address), 'the knx package is ready to answer');
    assert.deepEqual((await gateway.ok('POST', '/bus/read', { address, dpt })).value, value, `we read ${dpt}`);
    await gateway.ok('POST', '/bus/write', { address, dpt, value });
    await eventually(() => heard.get(address) !== undefined, `the knx package hears ${dpt}`);
    assert.deepEqual(heard.get(address), theirs, `it reads ${dpt}`);
  }
});
