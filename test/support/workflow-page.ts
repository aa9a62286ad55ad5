import assert from 'node:assert/strict';
import { after, before, type TestContext } from 'node:test';
import type { Browser, Page } from 'playwright-core';
import { launchBrowser, openPage } from './browser.ts';
import { stepOn } from './draw-workflow.ts';
import { House } from './house.ts';

/** What the tests of the workflow pages share. A file that imports it gets one browser for all its tests. */

export const WORKFLOWS = '/automation/workflows';
export const NAME = '走廊 <img src=x> & "night"';

let browser: Browser;
before(async () => {
  browser = await launchBrowser();
});
after(() => browser.close());

function node(label: string, kind: string, config: object) {
  const [node_type, node_subtype] = kind.split('/');
  return { uuid: label, label, node_type, node_subtype, config };
}

export function edge(source_uuid: string, target_uuid: string, source_handle = 'output') {
  const source_type = source_uuid === 'Button' ? 'trigger' : 'node';
  return {
    uuid: source_uuid + target_uuid,
    source_uuid,
    source_type,
    source_handle,
    target_uuid,
    target_handle: 'input',
  };
}

/** A button dims the lamp if it is warm, and otherwise waits a minute and tells someone. */
export async function startHouse(t: TestContext) {
  const house = await House.start(t);
  const lamp = await house.device(
    'light_dimmer',
    { power: { write: '1/1/1' }, brightness: { write: '1/2/1' } },
    { name: 'Lamp' },
  );
  const sensor = await house.device('sensor_temperature', { temperature: { status: '4/1/1' } }, { name: 'Hall' });
  const flow_data = {
    triggers: [
      { uuid: 'Button', label: 'Button', trigger_type: 'knx_group_event', knx_addresses: ['7/1/1'], knx_dpt: '1.001' },
    ],
    nodes: [
      node('Warm?', 'condition/device_state', {
        device_uuid: sensor.uuid,
        property: 'temperature',
        operator: 'gt',
        value: '20',
      }),
      node('Dim', 'action/device_control', {
        device_uuid: lamp.uuid,
        action: 'set_brightness',
        params: { brightness: 40 },
      }),
      node('Wait', 'delay/fixed_delay', { seconds: 60 }),
      node('Tell', 'action/notify', { body: 'Cold' }),
    ],
    edges: [
      edge('Button', 'Warm?'),
      edge('Warm?', 'Dim', 'true'),
      edge('Warm?', 'Wait', 'false'),
      edge('Wait', 'Tell'),
    ],
  };
  const stored = (uuid: string) => house.ok('GET', `${WORKFLOWS}/${uuid}`);
  return { house, stored, workflow: { name: NAME, flow_data } };
}

/** Runs `use` on a page, whose console must stay free of errors. */
export async function visit(house: House, path: string, use: (page: Page) => Promise<void>, options = {}) {
  const { page, problems } = await openPage(browser, `${house.url}/#/workflows${path}`, {
    token: house.token,
    ...options,
  });
  try {
    await use(page);
    assert.deepEqual(problems, []);
  } finally {
    await page.context().close();
  }
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const sees = (page: Page, title: string, text: string | RegExp) => stepOn(page, title).getByText(text).waitFor();

export async function choose(page: Page, menu: string, item: string) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item }).click();
}
