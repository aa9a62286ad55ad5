import { setTimeout as pause } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { launchBrowser, openPage } from '../test/support/browser.ts';

import { GatewayProcess } from '../test/support/gateway-process.ts';

/** The processor time that the page's main thread spends on each thing, which other load hardly changes. */

const HOUSE_SIZES = [40, 1000];
const DEVICES_PER_ROOM = 20;
const TELEGRAMS = 100;
/** Slow enough that no two share a redraw. */
const TELEGRAM_GAP_MS = 120;
const QUERY = 'lamp 12';
const NEXT_PAINT = 'new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))';

function dimmer(index: number): object {
  const bindings = { power: { write: String(index + 1) }, brightness: { write: String(index + 2001) } };
  const room = `Room ${Math.floor(index / DEVICES_PER_ROOM) + 1}`;
  return { name: `Lamp ${index + 1}`, room, type: 'light', sub_type: 'light_dimmer', config: { bindings } };
}

async function measure(
  browser: Browser,
  gateway: GatewayProcess,

  size: number,
): Promise<Map<string, number>> {
  await gateway.ok('POST', '/ets/apply', {
    group_addresses: [],
    devices: Array.from({ length: size }, (_, index) => dimmer(index)),
  });
  const { page } = await openPage(browser, `${gateway.url}/icon.svg`, { token: gateway.token });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const costs = new Map<string, number>();

  async function spentMs(): Promise<number> {
    await page.evaluate(NEXT_PAINT);
    return (
      (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value * 1000
    );
  }

  async function time(what: string, repeats: number, act: (round: number) => Promise<unknown>): Promise<void> {
    const before = await spentMs();
    for (let round = 0; round < repeats; round++) await act(round);
    costs.set(what, ((await spentMs()) - before) / repeats);
  }

  const untilTiles = (amount: number): Promise<unknown> =>
    page.evaluate(
      `new Promise(function check(done) { document.querySelectorAll('.tile').length >= ${amount} ? done() : setTimeout(check, 100, done) })`,
    );
  const dimLamp = (round: number): Promise<unknown> =>
    gateway
      .ok('POST', '/bus/write', { address: String(2001 + (round % 8)), value: round })
      .then(() => pause(TELEGRAM_GAP_MS));

  await page.goto(gateway.url);
  await untilTiles(1);
  costs.set('load the page and draw Home', await spentMs());
  await time('a telegram for a lamp on the screen', TELEGRAMS, dimLamp);

  await page.evaluate(`document.querySelector('[type=search]').focus()`);
  await time('a key typed into the search', QUERY.length, (round) =>
    page.keyboard.type(QUERY[round]!).then(() => page.evaluate(NEXT_PAINT)),
  );
  await page.keyboard.press('Escape');

  await page.mouse.move(700, 500);
  await time('a frame of scrolling to the end', size / 2, () =>
    page.mouse.wheel(0, 80).then(() => page.evaluate(NEXT_PAINT)),
  );
  await untilTiles(size);
  await page.evaluate(`document.querySelector('main').scrollTop = 0`);
  await time('a telegram once every tile is drawn', TELEGRAMS, dimLamp);
  await page.context().close();
  return costs;
}

const browser = await launchBrowser();
const table: Record<string, Record<string, number>> = {};
try {
  for (const size of HOUSE_SIZES) {
    const gateway = new GatewayProcess({ bus: 'sim://' });
    try {
      await gateway.start();
      for (const [what, ms] of await measure(browser, gateway, size)) {
        table[what] = { ...table[what], [`ms, ${size} devices`]: Number(ms.toFixed(1)) };
      }
    } finally {
      await gateway.kill();
    }
  }
} finally {
  await browser.close();
}
console.table(table);
