import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { eventually } from '../support/eventually.ts';
import { House } from '../support/house.ts';

const step = (device, action, more = {}) => ({ device_uuid: device.device_uuid ?? device.uuid, action, ...more });
const PANEL = { knx_bind_address: '1/7/0', knx_bind_dpt: '18.001', knx_scene_id: 3 };

async function houseWithLamps(t) {
  const house = await House.start(t);
  const lamp = (n) => house.device('light', { power: { write: `1/1/${n}` } }, { name: `Lamp ${n}` });
  const scene = (fields) => house.ok('POST', '/scenes', { name: 'Scene', ...fields });
  return { house, scene, first: await lamp(1), second: await lamp(2) };
}

test('a name is enough, and the scene gets its defaults and a virtual device', async (t) => {
  const house = await House.start(t);
  const scene = await house.ok('POST', '/scenes', { name: '晚安', actions: null, description: null });
  assert.deepEqual(scene, {
    id: 1,
    uuid: scene.uuid,
    name: '晚安',
    description: '',
    icon: 'home',
    color: '#3B82F6',
    actions: [],
    knx_bind_address: '',
    knx_bind_dpt: '',
    knx_scene_id: null,
    device_uuid: `scene-${scene.uuid}`,
    enabled: true,
    sort_order: 0,
    exec_total: 0,
    exec_success: 0,
    exec_fail: 0,
    last_exec_at: null,
    created_at: '2026-06-15T10:00:00.000Z',
    updated_at: '2026-06-15T10:00:00.000Z',
  });
  assert.deepEqual(await house.ok('PUT', `/scenes/${scene.uuid}`, scene), scene);

  house.link.down();
  await house.ok('PUT', `/scenes/${scene.uuid}`, { name: 'Night' });
  const device = await house.ok('GET', `/devices/${scene.device_uuid}`);
  const { name, type, sub_type, protocol, instance_name, is_online, capabilities, supported_actions } = device;
  assert.deepEqual(
    [name, type, sub_type, protocol, instance_name, is_online, capabilities, supported_actions],
    ['Night', 'scene', 'scene', 'scene', 'scene', true, ['scene'], ['activate_scene']],
  );
  assert.equal((await house.control(device, 'activate_scene')).data.success, true);
  await house.refused('DELETE', `/devices/${device.id}`, undefined, 400, /under \/scenes/);

  await house.ok('DELETE', `/scenes/${scene.uuid}`);
  assert.equal((await house.ok('GET', '/devices')).total, 0);
  await house.refused('GET', `/scenes/${scene.uuid}`, undefined, 404, /scene "Night"/);
});

test('a bad scene is refused by field, and lengths count characters', async (t) => {
  const house = await House.start(t);
  await house.ok('POST', '/scenes', { name: '🌙'.repeat(100) });
  const cases: [object, RegExp][] = [
    [{ name: '🌙'.repeat(101) }, /^name must be text of 1 to 100/],
    [{ description: 'x'.repeat(501) }, /^description/],
    [{ knx_scene_id: 64 }, /^knx_scene_id must be a whole number from 0 to 63/],
    [{ knx_bind_address: '1/2/300' }, /^knx_bind_address/],
    [{ knx_bind_dpt: '9.001' }, /^knx_bind_dpt must be 18.001/],
    [{ color: 'url(x)' }, /^color/],
    [{ enabled: 'yes' }, /^enabled must be true or false/],
    [{ actions: [{ action: 'turn_on' }] }, /^actions\[0\].device_uuid is required/],
    [{ actions: [{ device_uuid: 'x', action: 'open', delay: -1 }] }, /^actions\[0\].delay/],
  ];
  for (const [fields, words] of cases) await house.refused('POST', '/scenes', { name: 'x', ...fields }, 400, words);
  assert.equal((await house.ok('GET', '/scenes')).total, 1);
});

test('a panel recalls a scene on every press, in the same tick, with each delay before its action', async (t) => {
  const { house, scene, first, second } = await houseWithLamps(t);
  const made = await scene({ ...PANEL, actions: [step(first, 'turn_on'), step(second, 'turn_off', { delay: 200 })] });
  for (let press = 0; press < 2; press++) {
    house.link.receive('1/7/0', [3]);
    assert.deepEqual(house.link.take(), [['1/1/1', 1]]);
    await house.clock.advance(199);
    assert.deepEqual(house.link.take(), []);
    await house.clock.advance(1);
    assert.deepEqual(house.link.take(), [['1/1/2', 0]]);
  }
  await house.restart();
  const { logs, total } = await house.ok('GET', `/scenes/logs?scene_uuid=${made.uuid}&limit=1`);
  assert.equal(total, 2);
  assert.deepEqual(logs, [
    {
      id: 2,
      scene_uuid: made.uuid,
      scene_name: 'Scene',
      source: 'knx',
      success: true,
      duration_ms: 200,
      actions_executed: 2,
      actions_failed: 0,
      error_message: '',
      created_at: '2026-06-15T10:00:00.400Z',
    },
  ]);
  assert.equal((await house.ok('GET', `/scenes/${made.uuid}`)).exec_success, 2);
  assert.equal((await house.ok('GET', '/scenes/logs?scene_uuid=other')).total, 0);
});

test('another number, the learn bit, a response, our own write and a disabled scene recall nothing', async (t) => {
  const { house, scene, first } = await houseWithLamps(t);
  const made = await scene({ ...PANEL, actions: [step(first, 'turn_on')] });
  for (const payload of [[2], [0x83], [3, 0], 3]) assert.deepEqual(await house.press('1/7/0', payload), []);
  assert.deepEqual(await house.press('1/7/0', [3], 'response'), []);
  await house.ok('POST', '/bus/write', { address: '1/7/0', value: 3 });
  assert.deepEqual(house.link.take(), [['1/7/0', [3]]]);

  assert.deepEqual(await house.ok('POST', `/scenes/${made.uuid}/toggle`), { uuid: made.uuid, enabled: false });
  assert.deepEqual(await house.press('1/7/0', [3]), []);
  await house.refused('POST', `/scenes/${made.uuid}/execute`, undefined, 400, /disabled/);
  assert.equal((await house.ok('GET', '/scenes?enabled=true')).total, 0);
});

test('both ends of the scene numbers work, and so does a plain push button', async (t) => {
  const { house, scene, first, second } = await houseWithLamps(t);
  await scene({ ...PANEL, knx_scene_id: 0, actions: [step(first, 'turn_on')] });
  await scene({ ...PANEL, knx_scene_id: 63, actions: [step(first, 'turn_off')] });
  await scene({
    knx_bind_address: '1/7/1',
    knx_bind_dpt: '1.001',
    knx_scene_id: 1,
    actions: [step(second, 'turn_on')],
  });
  assert.deepEqual(await house.press('1/7/0', [0]), [['1/1/1', 1]]);
  assert.deepEqual(await house.press('1/7/0', [63]), [['1/1/1', 0]]);
  assert.deepEqual([await house.press('1/7/1', 0), await house.press('1/7/1', 1)], [[], [['1/1/2', 1]]]);
});

test('failed actions are named, and the rest goes on', async (t) => {
  const { house, scene, first, second } = await houseWithLamps(t);
  const gone = await house.device('light', { power: { write: '1/1/3' } }, { name: 'Old lamp' });
  const made = await scene({
    actions: [step(first, 'turn_on'), step(gone, 'turn_on'), step(second, 'open'), step(second, 'turn_on')],
  });
  await house.ok('DELETE', `/devices/${gone.id}`);
  house.link.results.set('1/1/1', 'rejected');
  const result = await house.ok('POST', `/scenes/${made.uuid}/execute`);
  assert.deepEqual([result.success, result.actions_executed, result.actions_failed], [false, 1, 3]);
  assert.match(result.errors.join('\n'), /^Lamp 1.*negative.*\nOld lamp.*deleted\nLamp 2.*"open" is not supported/);
  assert.deepEqual(house.link.take().at(-1), ['1/1/2', 1]);
  const { exec_total, exec_fail } = await house.ok('GET', `/scenes/${made.uuid}`);
  assert.deepEqual([exec_total, exec_fail], [1, 1]);
});

test('a scene follows an edit of its device', async (t) => {
  const { house, scene, first } = await houseWithLamps(t);
  await scene({ ...PANEL, actions: [step(first, 'turn_on')] });
  await house.ok('PUT', `/devices/${first.id}`, { config: { bindings: { power: { write: '1/1/9' } } } });
  assert.deepEqual(await house.press('1/7/0', [3]), [['1/1/9', 1]]);
});

test('a scene that would reach itself fails that action and goes on', async (t) => {
  const { house, scene, first, second } = await houseWithLamps(t);
  const inner = await scene({});
  const outer = await scene({ actions: [step(inner, 'activate_scene'), step(second, 'turn_on')] });
  await house.ok('PUT', `/scenes/${inner.uuid}`, { actions: [step(outer, 'activate_scene'), step(first, 'turn_on')] });
  const result = await house.ok('POST', `/scenes/${outer.uuid}/execute`);
  assert.deepEqual(house.link.take(), [
    ['1/1/1', 1],
    ['1/1/2', 1],
  ]);
  assert.match(result.errors[0], /would run itself/);
});

test('with the bus down, a scene gives up after one wait and sends nothing later', async (t) => {
  const { house, scene, first } = await houseWithLamps(t);
  const made = await scene({ actions: Array.from({ length: 500 }, () => step(first, 'turn_on')) });
  house.link.down();
  const reply = house.ok('POST', `/scenes/${made.uuid}/execute`);
  await eventually(() => house.parts.bus.queueDepth, 'the first action waits');
  await house.clock.advance(3000);
  assert.equal((await reply).actions_failed, 500);
  house.link.up();
  await house.clock.advance(10_000);
  assert.deepEqual(house.link.take(), []);
});

test('scenes are reordered all together or not at all', async (t) => {
  const { house, scene } = await houseWithLamps(t);
  const [a, b] = [await scene({ name: 'a' }), await scene({ name: 'b' })];
  const names = async () => (await house.ok('GET', '/scenes')).scenes.map(({ name }) => name);
  const order = [
    { uuid: a.uuid, sort_order: 5 },
    { uuid: b.uuid, sort_order: 4 },
  ];
  await house.refused('PUT', '/scenes/sort', { order: [...order, { uuid: 'none', sort_order: 0 }] }, 404, /none/);
  assert.deepEqual(await names(), ['a', 'b']);
  await house.ok('PUT', '/scenes/sort', { order });
  assert.deepEqual(await names(), ['b', 'a']);
});

test('null leaves a field of a scene alone, and clears only its panel binding', async (t) => {
  const { house, scene, first } = await houseWithLamps(t);
  const made = await scene({ ...PANEL, description: 'Off', enabled: null, actions: [step(first, 'turn_off')] });
  const nulls = Object.fromEntries(Object.keys(made).map((name) => [name, null]));
  const edited = await house.ok('PUT', `/scenes/${made.uuid}`, { ...nulls, enabled: false });
  assert.deepEqual(edited, { ...made, enabled: false, knx_bind_address: '', knx_bind_dpt: '', knx_scene_id: null });
  await house.refused('POST', '/scenes', nulls, 400, /^name is required/);
  const total = async (flag) => (await house.ok('GET', `/scenes?enabled=${flag}`)).total;
  assert.deepEqual([await total('False'), await total('True')], [1, 0]);
});

test('a caller may wait for a scene for longer than a connection may otherwise be silent', async (t) => {
  const { house, scene, first } = await houseWithLamps(t);
  const slow = await scene({ actions: [step(first, 'turn_on'), step(first, 'turn_off', { delay: 600_000 })] });
  for (const path of [`/scenes/${slow.uuid}/execute`, `/devices/${slow.device_uuid}/control`]) {
    const connected = once(house.gateway.http.server, 'connection');
    const reply = house.ok('POST', path, { action: 'activate_scene' });
    const [socket] = await connected;
    await eventually(() => house.link.take().length, 'the scene begins');
    assert.equal(socket.timeout, 0);
    await house.clock.advance(600_000);
    assert.equal((await reply).actions_executed, 2);
    house.link.take();
  }
});
