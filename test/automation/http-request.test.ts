import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../support/eventually.ts';
import { House } from '../support/house.ts';
import { action, chain, execute, hook, importFlow, lastLogs, manual, telegram, workflow, write } from './flows.ts';
import { ended, startSink } from './http-sink.ts';

const AWKWARD = 'a "b" \\ & c=d/?#@ 门\r\nX-Added: 1 {{var.x}} <i>';
const TEXT = '{{trigger.webhook_payload.text}}';

async function run(house: House, config: object) {
  await execute(house, await importFlow(house, chain({ manual, call: action('http_request', config) })));
  return ended(house);
}

test('a filled-in value stays a value in the URL, a header and each kind of body', async (t) => {
  const house = await House.start(t);
  const sink = await startSink(t);
  const post = (body: string, type?: string) =>
    action('http_request', {
      method: 'POST',
      url: `${sink.url}/p/${TEXT}?q=${TEXT}`,
      body,
      headers: { 'X-Text': TEXT, ...(type && { 'content-type': type }) },
    });
  const json = post(
    `{"in \\" string": "${TEXT}", "bare": ${TEXT}, "n": {{trigger.webhook_payload.list[1]}}, "none": {{var.x}}}`,
  );
  const calls = {
    json,
    form: post(`a=${TEXT}&b=1`, 'application/x-www-form-urlencoded'),
    xml: post(`<a>${TEXT}</a>`, 'text/xml'),
    plain: post(`[bell] ${TEXT}`),
  };
  await house.activate(chain({ bell: hook('0123456789abcdef'), ...calls }));
  await house.ok('POST', '/automation/webhooks/0123456789abcdef', { text: AWKWARD, list: [1, 2.5] });
  assert.equal((await ended(house)).status, 'completed');

  const [first, form, xml, plain] = sink.seen;
  assert.equal(first!.url, `/p/${encodeURIComponent(AWKWARD)}?q=${encodeURIComponent(AWKWARD)}`);
  assert.equal(Buffer.from(first!.headers['x-text'] as string, 'latin1').toString(), AWKWARD.replace('\r\n', ' '));
  assert.deepEqual([first!.headers['x-added'], first!.headers['content-type']], [undefined, 'application/json']);
  assert.deepEqual(JSON.parse(first!.body), { 'in " string': AWKWARD, bare: AWKWARD, n: 2.5, none: null });
  assert.deepEqual(Object.fromEntries(new URLSearchParams(form!.body)), { a: AWKWARD, b: '1' });
  assert.match(xml!.body, /^<a>[^<>"]+<\/a>$/);
  assert.equal(plain!.body, `[bell] ${AWKWARD}`);

  await house.ok('POST', '/automation/webhooks/0123456789abcdef', { text: '..' });
  assert.match((await ended(house)).error_message, /cannot be filled into the path/);
  assert.equal(sink.seen.length, 4);
});

test('a JSON reply can be read by later nodes', async (t) => {
  const house = await House.start(t);
  const sink = await startSink(t, (response) => response.end('{"wind": {"speed": 12}}'));
  const relay = write('2/0/1', { source: 'node_output', value: 'ask.body.wind.speed' }, '5.010');
  await execute(
    house,
    await importFlow(house, chain({ manual, ask: action('http_request', { url: sink.url, timeout_s: 0 }), relay })),
  );
  await ended(house);
  assert.deepEqual([sink.seen[0]!.method, house.link.take()], ['GET', [['2/0/1', [12]]]]);
});

test('an endless reply is cut, a redirect is not followed, and failures come in words', async (t) => {
  const house = await House.start(t);
  const sink = await startSink(t, (response, { url }) => {
    if (url === '/long') response.write('x'.repeat(200_000));
    else response.writeHead(Number(url.slice(1)), { Location: '/200' }).end();
  });
  assert.equal((await run(house, { url: `${sink.url}/long` })).status, 'completed');
  const { output } = (await lastLogs(house)).call!;
  assert.ok(output.truncated && output.body.length < 4096);
  assert.equal((await run(house, { url: `${sink.url}/302` })).status, 'completed');
  assert.equal(
    (await run(house, { url: `${sink.url}/503` })).error_message,
    `call: 127.0.0.1:${sink.port}: answered with status 503`,
  );
  assert.equal(sink.seen.length, 3);
  sink.close();
  assert.match((await run(house, { url: sink.url })).error_message, /the connection was refused$/);
});

test('a server that never answers delays no telegram, and holds only so many calls', async (t) => {
  const house = await House.start(t);
  let closed = 0;
  const sink = await startSink(t, (response) => response.on('close', () => closed++));
  const calls = Array.from(
    { length: 33 },
    (_, index) => [`call${index}`, action('http_request', { url: sink.url, timeout_s: 2 })] as const,
  );
  const parts = { press: telegram('1/0/1'), ...Object.fromEntries(calls), send: write('2/0/1') };
  await house.activate(
    workflow(parts, [...calls.map(([name]) => `press -> ${name}`), 'press -> send'], {
      exec_mode: 'parallel',
      max_parallel: 2,
    }),
  );
  house.link.receive('1/0/1', 1);
  assert.deepEqual(house.link.take(), [['2/0/1', 1]]);
  await house.press('1/0/1', 1);
  await eventually(() => sink.seen.length === 64, 'the calls arrive');
  assert.equal((await house.ok('GET', '/system/status')).counters.outbound_refused, 2);
  await house.clock.advance(2000);
  const logs = await lastLogs(house);
  assert.match(logs.call0!.error_message, /no answer within 2 s/);
  assert.match(logs.call32!.error_message, /64 other calls are still waiting/);
  await eventually(() => closed === 64, 'the sockets close');
});
