import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../../support/scratch.ts';
import { button, field, shows, startHouse, tile, visit } from './visit.ts';

const NO_ANSWER = /net::ERR_/;

test('a lost bus and a lost gateway are plain to see, and the page catches up by itself', async (t) => {
  const { gateway, bus } = await startHouse(t);
  await gateway.device('light', { power: { write: '1/0/1', status: '1/0/2' } }, { name: 'Lamp' });
  const page = await visit(gateway, 'home', { expected: NO_ANSWER });
  await shows(page, 'Bus connected');

  bus.refusal = 0x24;
  bus.disconnect();
  await shows(page.getByRole('alert'), 'The KNX bus is out of reach');
  bus.refusal = 0;
  await shows(page, 'Bus connected');

  await gateway.kill();
  await shows(page.getByRole('alert'), 'The gateway does not answer');
  bus.values.set('1/0/2', 1);
  await gateway.start();
  await tile(page, 'Lamp').getByRole('switch', { checked: true }).waitFor();
  assert.equal(await page.getByRole('alert').count(), 0);
});

test('a gateway that falls silent without closing its connections is noticed', async (t) => {
  const { gateway } = await startHouse(t);
  const page = await visit(gateway, 'home');
  await page.clock.install();
  await page.reload();
  await shows(page, 'Bus connected');

  gateway.process!.kill('SIGSTOP');
  await page.clock.runFor(20_000);
  await shows(page, 'Gateway offline');
  gateway.process!.kill('SIGCONT');
  await shows(page, 'Bus connected');
});

test('a full disk is announced, and a refused form keeps what was typed', async (t) => {
  const folder = scratchFolder();
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'small', folder]);
  t.after(() => execFileSync('umount', ['--lazy', folder]));
  const { gateway } = await startHouse(t, { folder });
  const page = await visit(gateway, 'scenes/new', { expected: /status of 507/ });
  await field(page, 'Name').fill('Evening');

  const filler = join(folder, 'filler');
  assert.throws(() => writeFileSync(filler, Buffer.alloc(4 << 20)), /ENOSPC/);
  await button(page, 'Save').click();
  await shows(page.getByRole('alert'), 'The change was not saved');
  await shows(page.getByRole('alert'), 'Changes cannot be saved');

  rmSync(filler);
  await button(page, 'Save').click();
  await button(page, 'Run Evening').waitFor();
});
