import { test } from 'node:test';
import { seededDice } from './busy-house.ts';
import { soakKills } from './kills.ts';
import { soakLinkDrops } from './link-drops.ts';
import { soakLoad } from './load.ts';

test('link drops leak nothing and repeat no command', async (t) => {
  t.diagnostic(await soakLinkDrops(t, 10, seededDice(1)));
});

test('kills lose no confirmed change', async (t) => {
  t.diagnostic(await soakKills(t, 6, seededDice(1)));
});

test('memory and the store stop growing under load', async (t) => {
  t.diagnostic(await soakLoad(t, 6000, seededDice(1)));
});
