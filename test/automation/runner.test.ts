import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { House } from '../support/house.ts';
import {
  action,
  chain,
  change,
  control,
  delay,
  execute,
  executions,
  fromTrigger,
  lastLogs,
  literal,
  manual,
  pathOf,
  statuses,
  telegram,
  workflow,
  write,
} from './flows.ts';

const numbered = telegram('1/0/1', { knx_dpt: '5.010' });
const echo = write('2/0/1', fromTrigger('knx_value'), '5.010');

/** Sends 1, 2, 3… at these seconds to a flow that echoes each after 10 s. Gives "number@second" for each echo. */
async function echoes(t: TestContext, settings: object, seconds: number[]) {
  const house = await House.start(t);
  const made = await house.activate(chain({ numbered, wait: delay(10), echo }, settings));
  const heard: string[] = [];
  for (let second = 0; second < 50; second++) {
    if (seconds.includes(second)) house.link.receive('1/0/1', [seconds.indexOf(second) + 1]);
    await house.clock.advance(1000);
    for (const [, payload] of house.link.take()) heard.push(`${payload}@${second + 1}`);
  }
  return [heard.join(' '), (await house.ok('GET', pathOf(made))).exec_dropped];
}

const MODES: [string, object, string, number][] = [
  ['single drops a trigger during a run', { exec_mode: 'single', max_parallel: 5 }, '1@10 4@25', 2],
  ['restart cancels the run', { exec_mode: 'restart' }, '3@14 4@25', 0],
  ['queue keeps the order', { exec_mode: 'queue' }, '1@10 2@20 3@30 4@40', 0],
  ['parallel allows max_parallel', { exec_mode: 'parallel', max_parallel: 2 }, '1@10 2@12 4@25', 1],
  ['debounce waits for quiet and uses the last event', { exec_mode: 'queue', debounce_ms: 3000 }, '3@17 4@28', 2],
  [
    'cooldown counts from the last start',
    { exec_mode: 'parallel', max_parallel: 9, cooldown_ms: 3000 },
    '1@10 3@14 4@25',
    1,
  ],
];
for (const [name, settings, heard, dropped] of MODES) {
  test(name, async (t) => assert.deepEqual(await echoes(t, settings, [0, 2, 4, 15]), [heard, dropped]));
}

test('the queue is bounded, and what waits in it can be cancelled', async (t) => {
  const house = await House.start(t);
  const made = await house.activate(chain({ numbered, wait: delay(0.5), echo }, { exec_mode: 'queue' }));
  for (let number = 0; number < 110; number++) house.link.receive('1/0/1', [number]);
  const pending = await house.ok('GET', '/automation/executions?status=pending&limit=1');
  assert.deepEqual([pending.total, pending.executions[0].trigger_data.knx_value], [100, 100]);
  assert.equal((await house.ok('GET', '/system/status')).counters.run_queue_overflows, 9);
  await house.ok('POST', `/automation/executions/${pending.executions[0].uuid}/cancel`);
  await house.clock.advance(60_000);
  assert.deepEqual(
    house.link.take(),
    Array.from({ length: 100 }, (_, number) => ['2/0/1', [number]]),
  );
  const { exec_total, exec_success, exec_dropped } = await house.ok('GET', pathOf(made));
  assert.deepEqual([exec_total, exec_success, exec_dropped], [101, 100, 9]);
});

test('execute says why it started no run, and a debounced one keeps its uuid', async (t) => {
  const house = await House.start(t);
  const single = await house.activate(chain({ manual, wait: delay(10) }));
  await execute(house, single);
  assert.deepEqual(await house.ok('POST', `${pathOf(single)}/execute`), {
    execution_uuid: null,
    dropped: 'a run is in progress',
  });

  const debounced = await house.activate(chain({ manual, send: write('2/0/1') }, { debounce_ms: 500 }));
  const uuid = await execute(house, debounced);
  assert.equal(await execute(house, debounced), uuid);
  assert.equal((await house.ok('GET', `/automation/executions/${uuid}`)).status, 'pending');
  await house.clock.advance(500);
  assert.equal((await house.ok('GET', `/automation/executions/${uuid}`)).status, 'completed');
  assert.deepEqual(house.link.take(), [['2/0/1', 1]]);
});

test('only what failed is retried; then its branch ends and the others go on', async (t) => {
  const house = await House.start(t);
  const both = action('knx_send', {
    targets: ['2/0/1', '2/0/2'].map((address) => ({ address, dpt: '1', value: literal('1') })),
  });
  const parts = { manual, both, never: write('2/0/3'), wait: delay(30), other: write('2/0/4') };
  const made = await house.activate(
    workflow(parts, ['manual -> both -> never', 'manual -> wait -> other'], { retry_max: 2, retry_interval_s: 5 }),
  );
  const sentWithin = async (ms: number) => {
    await house.clock.advance(ms);
    return house.link
      .take()
      .map(([address]) => address)
      .join(' ');
  };
  house.link.results.set('2/0/2', 'rejected');
  await execute(house, made);
  assert.deepEqual(
    [await sentWithin(4999), await sentWithin(1), await sentWithin(60_000)],
    ['2/0/1 2/0/2', '2/0/2', '2/0/2 2/0/4'],
  );
  const [run] = await executions(house);
  assert.deepEqual([run!.status, run!.duration_ms], ['failed', 30_000]);
  assert.match(run!.error_message, /^both: the telegram to 2\/0\/2 got a negative confirmation/);
  const logs = Object.values(await lastLogs(house)).map((log) => [
    log.label,
    log.status,
    log.handle,
    log.attempts,
    log.duration_ms,
  ]);
  assert.deepEqual(logs, [
    ['both', 'failed', null, 3, 10_000],
    ['wait', 'completed', 'output', 1, 30_000],
    ['other', 'completed', 'output', 1, 0],
  ]);

  await execute(house, made);
  house.link.results.clear();
  assert.equal(await sentWithin(60_000), '2/0/1 2/0/2 2/0/2 2/0/3 2/0/4');
  assert.deepEqual(await statuses(house), ['completed', 'failed']);
});

test('a run times out, but not for a delay that is as long as its timeout', async (t) => {
  const house = await House.start(t);
  await execute(house, await house.activate(chain({ manual, wait: delay(5), send: write('2/0/1') }, { timeout_s: 5 })));
  await execute(
    house,
    await house.activate(chain({ manual, first: delay(3), second: delay(3), send: write('2/0/2') }, { timeout_s: 5 })),
  );
  await house.clock.advance(60_000);
  assert.deepEqual(house.link.take(), [['2/0/1', 1]]);
  assert.deepEqual(
    (await executions(house)).map((run) => [run.status, run.duration_ms]),
    [
      ['timeout', 5000],
      ['completed', 5000],
    ],
  );
  assert.equal((await lastLogs(house)).second!.status, 'timeout');
});

test('a cancelled run sends no more, and cannot be cancelled twice', async (t) => {
  const house = await House.start(t);
  const uuid = await execute(house, await house.activate(chain({ manual, wait: delay(5), send: write('2/0/1') })));
  const path = `/automation/executions/${uuid}`;
  assert.equal((await lastLogs(house)).wait!.status, 'running');
  assert.equal((await house.ok('POST', `${path}/cancel`)).status, 'cancelled');
  await house.clock.advance(10_000);
  assert.deepEqual(house.link.take(), []);
  await house.refused('POST', `${path}/cancel`, undefined, 400, /has ended as cancelled/);
  await house.refused('POST', '/automation/executions/none/cancel', undefined, 404, /not found/);
});

test('executions are paged by their start, whenever they ended, and are capped', async (t) => {
  const house = await House.start(t);
  const slow = await house.activate(chain({ press: telegram('1/0/2'), wait: delay(100) }));
  await house.activate(chain({ numbered }));
  await house.press('1/0/2', 1);
  for (let number = 1; number <= 9; number++) await house.press('1/0/1', [number]);
  await house.clock.advance(100_000);
  await house.restart();
  await house.press('1/0/1', [10]);
  const values: unknown[] = [];
  for (let offset = 0; offset < 12; offset += 2) {
    const page = await house.ok('GET', `/automation/executions?limit=2&offset=${offset}`);
    values.push(...page.executions.map((run) => run.trigger_data.knx_value));
  }
  assert.deepEqual(values, [10, 9, 8, 7, 6, 5, 4, 3, 2, 1, true]);
  assert.equal((await house.ok('GET', `/automation/executions?workflow_uuid=${slow.uuid}`)).total, 1);

  for (let count = 0; count < 2500; count++) house.link.receive('1/0/1', [0]);
  assert.equal((await house.ok('GET', '/automation/executions')).total, 2000);
});

test('two workflows that set each other off are stopped at 20 links, and one that only watches is not', async (t) => {
  const house = await House.start(t);
  const [a, b] = [
    await house.device('light', { power: { write: '1/1/1' } }),
    await house.device('light', { power: { write: '1/1/2' } }),
  ];
  const first = await house.activate(
    chain({ it: change(a, 'power'), flip: control(b, 'toggle') }, { name: 'First', exec_mode: 'queue' }),
  );
  await house.activate(chain({ it: change(b, 'power'), flip: control(a, 'toggle') }, { exec_mode: 'queue' }));
  const watcher = await house.activate(chain({ it: change(a, 'power'), send: write('2/0/1') }, { exec_mode: 'queue' }));
  assert.equal((await house.press('1/1/1', 1)).filter(([address]) => address !== '2/0/1').length, 20);
  assert.equal((await house.ok('GET', pathOf(watcher))).status, 'active');
  const [notification] = (await house.ok('GET', '/notifications')).notifications;
  assert.deepEqual([notification.level, notification.title], ['error', 'Workflow "First" was disabled']);
  await house.restart();
  const { status, enabled, error_message } = await house.ok('GET', pathOf(first));
  assert.deepEqual([status, enabled], ['error', false]);
  assert.match(error_message, /loop/);
  assert.equal((await house.ok('POST', `${pathOf(first)}/enable`)).status, 'active');
});

test('changes more than 2 s after our write start no chain', async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light', { power: { write: '1/1/1', status: '1/4/1' } });
  await house.activate(chain({ it: change(lamp, 'power'), flip: control(lamp, 'toggle') }));
  for (let count = 0; count < 30; count++) {
    assert.equal((await house.press('1/4/1', count % 2)).length, 1);
    await house.clock.advance(2100);
  }
});

test('a retry that hangs does not put off the timeout', async (t) => {
  const house = await House.start(t);
  house.link.results.set('2/0/1', 'rejected');
  await execute(house, await house.activate(chain({ manual, send: write('2/0/1') }, { retry_max: 1, timeout_s: 20 })));
  house.link.holdsConfirmations = true;
  await house.clock.advance(20_000);
  assert.deepEqual([house.link.take().length, await statuses(house)], [2, ['timeout']]);
});
