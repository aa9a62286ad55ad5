import assert from 'node:assert/strict';
import { test } from 'node:test';
import { csvOf } from '../../ets/files.ts';
import { PHONE } from '../../support/browser.ts';
import { button, field, link, shows, startHouse, upload, visit } from './visit.ts';

const MARKUP = `"'><img src=x onerror=alert(1)><b>灯</b>`;
const NAMES = [MARKUP, '__proto__', 'constructor', 'a\u2028b #/?%', 'W'.repeat(100)];

test('names stay text, and inside a phone’s screen, in every view', async (t) => {
  const { gateway, bus } = await startHouse(t);
  const addresses = NAMES.map((name, index) => ({ address: `1/0/${index + 1}`, name, dpt: '1.001', range: name }));
  await gateway.ok('POST', '/ets/apply', { group_addresses: addresses, devices: [] });
  for (const { name, address } of addresses) {
    const room = await gateway.ok('POST', '/rooms', { name, icon: name.slice(0, 64) });
    const config = { bindings: { power: { write: address } } };
    const device = await gateway.ok('POST', '/devices', { name, sub_type: 'light', room_id: room.id, config });
    const actions = [{ id: 'a', device_uuid: device.uuid, device_name: name, action: 'turn_on', params: {} }];
    const scene = await gateway.ok('POST', '/scenes', { name, icon: name.slice(0, 50), actions });
    await gateway.ok('POST', `/scenes/${scene.uuid}/execute`);
    await gateway.ok('POST', '/tokens', { name });
  }
  const page = await visit(gateway, 'home', PHONE);

  async function assertContained(view: string, names = NAMES) {
    for (const name of names) await page.getByText(name).filter({ visible: true }).first().waitFor();
    assert.equal(await page.locator('img[src=x], b').count(), 0, view);
    const isTooWide = await page.locator('main').evaluate((main) => main.scrollWidth > main.clientWidth);
    assert.equal(isTooWide, false, view);
  }

  for (const view of [
    'home',
    'scenes',
    'scenes/log',
    'settings/devices',
    'settings/rooms',
    'settings/access',
    'monitor',
  ]) {
    await page.goto(`${gateway.url}/#/${view}`);
    await page.reload();
    await assertContained(view);
  }

  await button(page, 'Clear').click();
  for (const { address } of addresses) await bus.send(address, 1);
  await assertContained('live telegrams');
  await field(page, 'Group address').fill('img');
  await shows(page.getByRole('option'), MARKUP);

  const { uuid } = await gateway.activate({
    name: 'Tell',
    flow_data: {
      triggers: [{ uuid: 't', trigger_type: 'manual' }],
      nodes: [
        { uuid: 'n', node_type: 'action', node_subtype: 'notify', config: { title: MARKUP, body: NAMES.at(-1) } },
      ],
      edges: [{ uuid: 'e', source_uuid: 't', source_type: 'trigger', source_handle: 'output', target_uuid: 'n' }],
    },
  });
  await gateway.ok('POST', `/automation/workflows/${uuid}/execute`);
  await link(page, 'Notifications, 1 unread').click();
  await link(page, 'Notifications').waitFor();
  await assertContained('notifications', [MARKUP, NAMES.at(-1)!]);

  await page.goto(`${gateway.url}/#/settings/ets`);
  await upload(page, `${MARKUP}.csv`, csvOf(`2/0/1  Light ${MARKUP} switch  1.001`));
  await assertContained('the import', ['<img src=x']);

  for (const view of ['constructor', 'scenes/__proto__', 'settings/toString', 'home/%E0%A4%A']) {
    await page.goto(`${gateway.url}/#/${view}`);
    await page.getByRole('heading').first().waitFor();
  }
});

test('the page’s policy stops markup and scripts even if a string did get through', async (t) => {
  const { gateway } = await startHouse(t);
  const page = await visit(gateway, 'home', { expected: /Trusted(HTML|Script)/ });
  await assert.rejects(
    page.evaluate((markup) => document.body.insertAdjacentHTML('beforeend', markup), MARKUP),
    /TrustedHTML/,
  );
  await assert.rejects(page.addScriptTag({ content: 'document.title = "ran"' }), /TrustedScript/);
});
