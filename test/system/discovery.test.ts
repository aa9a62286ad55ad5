import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GatewayProcess, runCommand } from '../support/gateway-process.ts';
import { assertIsolated, LAN_ADDRESS, startKnxd } from '../support/knxd.ts';

assertIsolated();

test('the command finds knxd, and leaves its only tunnel free for the URL that it printed', async (t) => {
  await startKnxd(t, { routing: true, clients: 1 });
  const { code, stdout } = await runCommand(['discover']);
  assert.equal(code, 0);
  assert.deepEqual(stdout.split('\n').slice(0, 4), [
    `Test bus (1.1.100) at ${LAN_ADDRESS}:3671`,
    `  tunnel://${LAN_ADDRESS}`,
    '  routing://224.0.23.12?interface=lan0',
    '',
  ]);
  const gateway = await GatewayProcess.start(t, { bus: /--bus '(.+)'/.exec(stdout)![1] });

  const [one, other] = await Promise.all([1, 2].map(() => gateway.ok('GET', '/bus/discover')));
  assert.deepEqual(one, other);
  assert.deepEqual(
    one.interfaces.map(({ name, full, secure_only }) => [name, full, secure_only]),
    [['Test bus', true, false]],
  );
  assert.match(one.interfaces[0].note, /it is full/);

  await gateway.stop();
  const direct = JSON.parse((await runCommand(['discover', '127.0.0.1', '--json'])).stdout);
  assert.deepEqual([direct.interfaces[0].name, direct.interfaces[0].full], ['Test bus', false]);
});

test('on an empty network the command says so', async () => {
  const { code, stdout } = await runCommand(['discover', '--timeout', '0.2']);
  assert.equal(code, 0);
  assert.match(stdout, /^No KNX IP interface answered/);
});
