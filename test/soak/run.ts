import { test } from 'node:test';
import { seededDice } from './busy-house.ts';
import { soakKills } from './kills.ts';
import { soakLinkDrops } from './link-drops.ts';
import { soakLoad } from './load.ts';

/** `make soak`. SEED=N repeats a run's choices, though not its timing. All traffic stays on loopback. */

const seed = Number(process.env.SEED ?? Date.now() % 1e6);
const timeout = 30 * 60_000;
console.log(`Seed ${seed}. SIGKILL does not test the card's own cache: only pulling the plug does.`);

test('link drops', { timeout }, async (t) => console.log(await soakLinkDrops(t, 100, seededDice(seed))));
test('kills', { timeout }, async (t) => console.log(await soakKills(t, 200, seededDice(seed))));
test('load', { timeout }, async (t) => console.log(await soakLoad(t, 100_000, seededDice(seed))));
