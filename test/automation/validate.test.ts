import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { House } from '../support/house.ts';
import {
  action,
  chain,
  change,
  condition,
  control,
  delay,
  hook,
  importFlow,
  literal,
  logic,
  manual,
  pathOf,
  telegram,
  transform,
  workflow,
  write,
} from './flows.ts';

/** Each finding as "label code field". */
async function findings(house: House, flow: object, body?: object) {
  const made = await importFlow(house, flow);
  const { valid, errors, warnings } = await house.ok('POST', `${pathOf(made)}/validate`, body);
  assert.equal(valid, errors.length === 0);
  if (!body) assert.equal((await house.call('POST', `${pathOf(made)}/enable`)).code, valid ? 200 : 400);
  await house.ok('DELETE', pathOf(made));
  const parts = [...made.flow_data.triggers, ...made.flow_data.nodes];
  const brief = ({ node_uuid, code, field, message }) => {
    assert.ok(message.length > 10);
    return `${parts.find(({ uuid }) => uuid === node_uuid)?.label ?? '-'} ${code} ${field}`;
  };
  return { errors: errors.map(brief), warnings: warnings.map(brief), text: JSON.stringify(errors) };
}

test('each fault of a trigger is named', async (t) => {
  const house = await House.start(t);
  const ac = await house.device('ac', { mode: { write: '5/1/1' }, target_temperature: { write: '5/2/1' } });
  const cases: [object, string][] = [
    [{ trigger_type: 'moon' }, 'unknown_trigger_type trigger_type'],
    [change({ uuid: '' }, 'power'), 'trigger_config_incomplete device_uuid'],
    [change({ uuid: 'nothing' }, 'power'), 'device_not_found device_uuid'],
    [change(ac, 'brightness'), 'property_not_found device_property'],
    [change(ac, 'mode', 'like', 'cool'), 'trigger_config_invalid compare_op'],
    [change(ac, 'mode', 'eq', 'cold'), 'trigger_config_invalid compare_value'],
    [change(ac, 'target_temperature', 'gt'), 'trigger_config_incomplete compare_value'],
    [change(ac, 'target_temperature', 'gt', '21,5'), 'trigger_config_invalid compare_value'],
    [telegram('1/0/1', { knx_addresses: [] }), 'trigger_config_incomplete knx_addresses'],
    [telegram('1/8/1'), 'trigger_config_invalid knx_addresses[0]'],
    [telegram('1/0/1', { knx_dpt: '999' }), 'trigger_config_invalid knx_dpt'],
    [telegram('1/0/1', { knx_event_types: ['poke'] }), 'trigger_config_invalid knx_event_types[0]'],
    [telegram('1/0/1', { compare_op: 'eq', compare_value: 'maybe' }), 'trigger_config_invalid compare_value'],
    ...['61 * * * *', '* * * *', '0 0 0 1 1 * 2030', '0 0 30 2 *', '2030-01-01T00:00:00'].map(
      (cron_expr): [object, string] => [{ trigger_type: 'cron', cron_expr }, 'trigger_config_invalid cron_expr'],
    ),
    [{ trigger_type: 'sun_event', sun_event: 'sunset' }, 'system_location sun_event'],
    [{ trigger_type: 'sun_event', sun_event: 'sunset', sun_offset_min: 721 }, 'trigger_config_invalid sun_offset_min'],
    [hook(''), 'trigger_config_incomplete webhook_token'],
    [hook('********'), 'secret_masked webhook_token'],
  ];
  for (const [it, expected] of cases) {
    assert.deepEqual(
      (await findings(house, chain({ it, send: write('2/0/1') }))).errors,
      [`it ${expected}`],
      JSON.stringify(it),
    );
  }
});

test('each fault of a node is named', async (t) => {
  const house = await House.start(t);
  const lamp = await house.device('light_dimmer', { brightness: { write: '1/2/1' } });
  const http = (config: object) => action('http_request', { url: 'http://127.0.0.1:9/', ...config });
  const mail = { channel: 'email', body: 'b', smtp_host: '127.0.0.1', email_to: 'a@home.test' };
  const cases: [object, string][] = [
    [{ node_type: 'action', sub_type: 'notify' }, 'unknown_node_type node_subtype'],
    [action('fixed_delay', { seconds: 1 }), 'unknown_node_type node_type'],
    [control(lamp, 'open'), 'action_not_supported action'],
    [control(lamp, 'set_brightness', { level: 5 }), 'invalid_params params.brightness'],
    [control(lamp, 'set_brightness', { brightness: 101 }), 'invalid_params params.brightness'],
    [action('scene_exec', { scene_uuid: 'nothing' }), 'scene_not_found scene_uuid'],
    [write('2/0/1', '300', '5.010'), 'node_config_invalid targets[0].value'],
    [write('2/0/1', '1', ''), 'node_config_incomplete targets[0].dpt'],
    [write('2/0/1', { source: 'guess', value: '1' }), 'node_config_invalid targets[0].value'],
    [write('2/0/1', { source: 'node_output', value: 'nothing' }), 'node_not_found targets[0].value'],
    [write('2/0/1', { source: 'device', value: `${lamp.uuid}.smoke` }), 'property_not_found targets[0].value'],
    [delay(301), 'node_config_invalid seconds'],
    [delay(-1), 'node_config_invalid seconds'],
    [
      condition('numeric_compare', { left: literal('a'), operator: 'lt', right: literal('1') }),
      'node_config_invalid left',
    ],
    [condition('numeric_compare', { left: literal('1'), operator: 'changed' }), 'node_config_invalid operator'],
    [condition('schedule_match', { from: '25:00' }), 'node_config_invalid from'],
    [condition('schedule_match', { days: [7] }), 'node_config_invalid days[0]'],
    [condition('schedule_match', { timezone: 'Mars/Olympus' }), 'node_config_invalid timezone'],
    [condition('schedule_match', { to_type: 'sunrise' }), 'system_location to_type'],
    [transform('value_map', { input: literal('1'), mapping: {} }), 'node_config_incomplete output_key'],
    [action('notify', { ...mail, email_to: 'nobody' }), 'node_config_invalid email_to'],
    [action('notify', { ...mail, smtp_host: null }), 'node_config_incomplete smtp_host'],
    [action('notify', { body: '{{secret.NEVER_SET}}' }), 'secret_not_set body'],
    [action('mqtt_publish', { topic: 'a/#' }), 'node_config_invalid topic'],
    [action('mqtt_publish', { topic: 'a', broker_uri: 'ws://127.0.0.1' }), 'node_config_invalid broker_uri'],
    [http({ url: 'file:///tmp/x' }), 'node_config_invalid url'],
    [http({ url: 'http://127.0.0.1:9{{trigger.path}}' }), 'node_config_invalid url'],
    [http({ url: '{{var.url}}' }), 'node_config_invalid url'],
    [http({ headers: { Host: '{{trigger.host}}' } }), 'node_config_invalid headers.Host'],
    [http({ method: 'PATCH' }), 'node_config_invalid method'],
  ];
  for (const [it, expected] of cases) {
    assert.deepEqual((await findings(house, chain({ manual, it }))).errors, [`it ${expected}`], JSON.stringify(it));
  }
  const templated = control(lamp, 'set_brightness', { brightness: '{{trigger.new_value}}' });
  assert.deepEqual((await findings(house, chain({ manual, templated }))).errors, []);

  await house.ok('DELETE', `/devices/${lamp.id}`);
  assert.match((await findings(house, chain({ manual, templated }))).text, /light_dimmer.*was deleted/);
});

test('each fault of the graph is named', async (t) => {
  const house = await House.start(t);
  const [a, b, c] = [write('2/0/1'), write('2/0/2'), write('2/0/3')];
  const window = condition('schedule_match');
  const cases: [object, string[]][] = [
    [workflow({ manual, a, b, c }, ['manual -> a -> b -> a', 'b -> c']), ['a cycle edges', 'b cycle edges']],
    [workflow({ manual, a }, ['manual -> a -> a']), ['a cycle edges']],
    [workflow({ manual, a }, ['manual -> a -> gone']), ['- edge_invalid target_uuid']],
    [workflow({ manual, a }, ['manual -> a -> manual']), ['- edge_invalid target_uuid']],
    [workflow({ manual, window, a }, ['manual -> window -> a']), ['- edge_invalid source_handle']],
    [workflow({ manual, a, b }, ['manual -> a:true -> b']), ['- edge_invalid source_handle']],
    [workflow({ manual, a, and: logic('and') }, ['manual -> a -> and']), ['and logic_inputs edges']],
    [workflow({ manual, a, or: logic('or') }, ['manual -> a -> or', 'manual -> or']), ['or logic_inputs edges']],
    [workflow({ manual, a, b: { ...b, uuid: 'a' } }, ['manual -> a']), ['a duplicate_uuid uuid']],
  ];
  for (const [flow, expected] of cases) assert.deepEqual((await findings(house, flow)).errors, expected);
});

test('warnings block nothing', async (t) => {
  const house = await House.start(t);
  const parts = {
    bell: hook('0123456789abcdef'),
    near: action('http_request', { url: 'http://192.168.1.9/x', headers: { Authorization: 'Bearer abc' } }),
    far: action('mqtt_publish', { topic: 'a', broker_uri: 'ssl://broker.example' }),
    lost: write('2/0/1'),
    off: { ...write('bad'), enabled: false },
    first: delay(200),
    second: delay(200),
  };
  const { errors, warnings } = await findings(house, workflow(parts, ['bell -> near -> far -> first -> second']));
  assert.deepEqual(errors, []);
  assert.deepEqual(warnings, [
    'bell webhook webhook_token',
    'near embedded_secret headers',
    'far off_lan_destination broker_uri',
    'off node_config_invalid targets[0].address',
    'lost node_unreachable edges',
    'second delays_exceed_timeout seconds',
  ]);
});

test('settings and a flow in the body are tried, not saved', async (t) => {
  const house = await House.start(t);
  const flow = chain({ manual, wait: delay(60) });
  assert.deepEqual((await findings(house, flow, { timeout_s: 30, exec_mode: 'often', max_parallel: 11 })).errors, [
    '- workflow_config_invalid exec_mode',
    '- workflow_config_invalid max_parallel',
    'wait node_config_invalid seconds',
  ]);
  const made = await importFlow(house, flow);
  assert.equal((await house.ok('POST', `${pathOf(made)}/validate`, flow)).valid, true);
  assert.deepEqual(await house.ok('GET', pathOf(made)), made);
});

test('any value in any field is either named as a fault or can be run dry', async (t) => {
  const house = await House.start(t, { settings: { 'location.latitude': 52, 'location.longitude': 13 } });
  const { triggers, nodes } = await house.ok('GET', '/automation/definitions');
  const made = await importFlow(house, chain({ manual }));
  const lamp = await house.device('light', { power: { write: '1/1/1' } });
  const plausible = [
    '1',
    'eq',
    'power',
    'toggle',
    'email',
    'sunset',
    lamp.uuid,
    '__proto__',
    'constructor',
    '{{var.a}}',
  ];
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(...plausible));
  const part = fc.constantFrom(...triggers, ...nodes).chain(({ fields, trigger_type, node_type, node_subtype }) => {
    const config = fc.record(Object.fromEntries(fields.map(({ name }) => [name, value])), { requiredKeys: [] });
    return config.map((given) => ({
      config: given,
      ...(trigger_type ? { trigger_type } : { node_type, node_subtype }),
    }));
  });
  const isHandled = fc.asyncProperty(part, async (it) => {
    const { flow_data } = workflow({ it, manual }, 'trigger_type' in it ? [] : ['manual -> it']);
    const { valid } = await house.ok('POST', `${pathOf(made)}/validate`, { flow_data });
    if (valid) await house.ok('POST', `${pathOf(made)}/simulate`, { flow_data });
  });
  await fc.assert(isHandled, { seed: 3671, numRuns: 250 });
});

test('sub_type in place of node_subtype is reported in the words that clients look for', async (t) => {
  const house = await House.start(t);
  const made = await importFlow(house, chain({ manual, it: { node_type: 'action', sub_type: 'notify' } }));
  const { errors } = await house.ok('POST', `${pathOf(made)}/validate`);
  assert.match(errors[0].message, /unknown node type action:.*node_subtype.* sub_type .*未知节点类型 action:/);
});
