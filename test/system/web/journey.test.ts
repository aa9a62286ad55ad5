import assert from 'node:assert/strict';
import { test } from 'node:test';
import { csvOf } from '../../ets/files.ts';
import { drawWorkflow } from '../../support/draw-workflow.ts';
import { eventually } from '../../support/eventually.ts';
import { GatewayProcess } from '../../support/gateway-process.ts';
import { LAN_ADDRESS, startKnxd } from '../../support/knxd.ts';
import { button, field, fromAccountMenu, link, pick, shows, tile, upload, visit } from './visit.ts';

const EXPORT = csvOf(`
  1  Lights
  1/0  Ground floor
  1/0/1  Lounge pendant switch  1.001
  1/0/2  Lounge pendant switch status  1.001
  1/0/3  Lounge pendant brightness value  5.001
  1/0/4  Lounge pendant brightness value status  5.001
  1/0/5  Hall ceiling light switch  1.001`);

test('a new owner gets from the first visit to a running house with a browser alone', async (t) => {
  const knxd = await startKnxd(t);
  const heard = await knxd.watch();
  const hears = (line: string) => eventually(() => heard.includes(line), `the bus hears "${line}"`);
  // Not loopback: a browser withholds the clipboard and more from a plain HTTP page, as it will in a house.
  const gateway = await GatewayProcess.start(t, { withToken: false, listen: `${LAN_ADDRESS}:0`, args: ['--no-mdns'] });
  const page = await visit(gateway, '', { timezoneId: 'Europe/Lisbon' });
  const dialog = page.getByRole('dialog');

  await field(page, 'Password').fill('a long walk home');
  await field(page, 'Repeat the password').fill('a long walk home');
  await button(page, 'Set password').click();

  await page.getByRole('radio', { name: /Test bus Tunnel/ }).check();
  await button(page, 'Connect').click();

  await field(page, 'Latitude').fill('38.72');
  await field(page, 'Longitude').fill('-9.14');
  await button(page, 'Continue').click();

  await upload(page, 'house.csv', EXPORT);
  await button(page, 'Adjust Lounge pendant').click();
  await field(dialog, 'Name').fill('Pendant');
  await button(dialog, 'Done').click();
  await button(page, 'Apply with 2 devices').click();
  await link(page, 'Go to Home').click();
  await shows(page, 'Bus connected');

  await fromAccountMenu(page, 'Get API Token');
  await button(dialog, 'Create token').click();
  await button(dialog, 'Copy').click();
  await button(dialog, 'Done').click();
  await page.getByRole('searchbox').press('Control+V');
  gateway.token = await page.getByRole('searchbox').inputValue();
  await page.getByRole('searchbox').clear();
  assert.deepEqual(await gateway.ok('GET', '/system/location'), {
    latitude: 38.72,
    longitude: -9.14,
    timezone: 'Europe/Lisbon',
  });

  await tile(page, 'Pendant').locator('.slider').click();
  await hears('Write 1/0/3 80');
  await knxd.write('1/0/4', [0x80]);
  await shows(tile(page, 'Pendant'), '50%');

  await link(page, 'Scenes').click();
  await link(page, 'New scene').click();
  await field(page, 'Name').fill('Film');
  await pick(field(page, 'Add a device'), 'pend', 'Pendant');
  await field(page, 'Action').selectOption('Set brightness');
  await field(page, 'Brightness').fill('20');
  await button(page, 'Learn from a button').click();
  await shows(page, 'Press the button now');
  await knxd.write('1/0/4', [0x05]);
  await shows(page, 'Heard another kind of telegram on 1/0/4');
  await knxd.write('7/0/1', [3]);
  await shows(page, 'Scene 4 on 7/0/1');
  assert.equal(await field(page, 'Scene number').inputValue(), '4');
  await button(page, 'Save').click();
  await link(page, 'Log').click();
  await knxd.write('7/0/1', [3]);
  await hears('Write 1/0/3 33');
  await shows(page, 'Wall panel');
  assert.equal((await gateway.ok('GET', '/scenes')).scenes[0].knx_scene_id, 3);

  await drawWorkflow(page, { name: 'Doorbell', address: '7/0/2', deviceName: 'Pendant' });
  await knxd.write('7/0/2', 1);
  await hears('Write 1/0/1 01');

  // A drag is one telegram.
  await link(page, 'Home').click();
  await tile(page, 'Pendant').locator('.slider').hover();
  const before = heard.length;
  await page.mouse.down();
  await page.mouse.move(1200, 300, { steps: 20 });
  await page.mouse.up();
  await hears('Write 1/0/3 FF');
  assert.deepEqual(heard.slice(before), ['Write 1/0/3 FF']);
});
