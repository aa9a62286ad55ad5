import assert from 'node:assert/strict';
import { readdirSync, readlinkSync } from 'node:fs';
import type { TestContext } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { eventually } from '../support/eventually.ts';
import { FakeInterface } from '../support/fake-interface.ts';
import { House } from '../support/house.ts';
import type { Dice } from './busy-house.ts';

const COMMANDS_PER_DROP = 5;
const DISCONNECT_REQUEST = 0x0209;
const CONNECT_REQUEST = 0x0205;

/** Each cuts the link in its own way. The cable is back, and tunnels are free, a few seconds later. */
const DROPS: ((bus: FakeInterface) => unknown)[] = [
  (bus) => bus.disconnect(),
  (bus) => bus.reboot(),
  (bus) => Object.assign(bus, { unplugged: true }),
  // The command reaches the bus, and the gateway never learns of it.
  (bus) => Object.assign(bus, { acksToLose: 2, confirmationsToLose: 1 }),
  (bus) => Object.assign(bus, { refusal: 0x24 }).disconnect(),
];

function openSockets() {
  const target = (descriptor: string) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`);
    } catch {
      return 'the listing itself';
    }
  };
  return readdirSync('/proc/self/fd').filter((descriptor) => target(descriptor).startsWith('socket:')).length;
}

/** Counts the tunnels that were still open, and had not been given back, when the gateway asked for another. */
function watchTunnels(bus: FakeInterface) {
  const tally = { abandoned: 0 };
  const inner = bus as any;
  const receive = inner.receive.bind(bus);
  let isGivenBack = false;
  bus.on('connect', () => {
    isGivenBack = false;
  });
  inner.receive = (packet: Buffer, peer: unknown) => {
    const service = packet.readUInt16BE(2);
    if (service === DISCONNECT_REQUEST && packet[6] === bus.channel) isGivenBack = true;
    if (service === CONNECT_REQUEST && bus.isConnected && !isGivenBack) tally.abandoned++;
    receive(packet, peer);
  };
  return tally;
}

/** The real tunnel driver on real sockets. The clock is injected, which also makes every timer countable. */
export async function soakLinkDrops(t: Pick<TestContext, 'after'>, drops: number, roll: Dice) {
  const bus = await FakeInterface.start();
  bus.recording = false;
  const tunnels = watchTunnels(bus);
  const house = await House.start(t, { settings: { bus: bus.url } });
  t.after(() => bus.close());
  const timesSent = new Map<number, number>();
  bus.on('telegram', ({ payload: [high, low] }) => {
    timesSent.set(high * 256 + low, (timesSent.get(high * 256 + low) ?? 0) + 1);
  });

  /** Time passes in small steps, and packets on their way arrive between them. */
  const passTime = async (isOver: (passedMs: number) => boolean) => {
    for (let passedMs = 0; !isOver(passedMs); passedMs += 200) {
      assert.ok(passedMs < 600_000, 'the gateway did not get over a drop');
      await pause(2);
      await house.clock.advance(200);
    }
  };
  const comeToRest = async () => {
    await passTime((passedMs) => passedMs > 5000 && house.parts.bus.isConnected && bus.isConnected);
    await house.parts.store.flush();
    await pause(100);
  };
  const holdings = () => ({
    sockets: openSockets(),
    timers: house.clock.runningTimers + process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length,
  });

  await comeToRest();
  const before = holdings();
  const codes: number[] = [];
  let commands = 0;
  let answered = 0;
  const command = async () => {
    const value = commands++;
    codes[value] = (await house.call('POST', '/bus/write', { address: '1/1/1', dpt: '7.001', value })).code;
    answered++;
  };
  for (let drop = 0; drop < drops; drop++) {
    const { connections } = bus;
    const dropAfter = roll(COMMANDS_PER_DROP);
    for (let sent = 0; sent < dropAfter; sent++) await command();
    DROPS[drop % DROPS.length]!(bus);
    for (let sent = dropAfter; sent < COMMANDS_PER_DROP; sent++) void command();
    const outageMs = roll(6000);
    await passTime(
      (passedMs) => passedMs >= outageMs && (!house.parts.bus.isConnected || bus.connections > connections),
    );
    Object.assign(bus, { unplugged: false, refusal: 0 });
    await passTime(() => answered === commands && house.parts.bus.isConnected && bus.connections > connections);
  }

  await comeToRest();
  const after = await eventually(() => {
    const now = holdings();
    assert.ok(now.sockets <= before.sockets && now.timers <= before.timers, JSON.stringify({ before, now }));
    return now;
  }, 'sockets and timers are as few as before');
  const confirmed = codes.filter((code) => code === 200).length;
  for (const [value, code] of codes.entries()) {
    const times = timesSent.get(value) ?? 0;
    assert.ok(code === 200 ? times === 1 : times <= 1 && [502, 503].includes(code), `${code}, sent ${times} times`);
  }
  await house.stop();
  await eventually(() => !bus.isConnected, 'the last tunnel is given back');
  assert.deepEqual([tunnels.abandoned, house.clock.runningTimers], [0, 0]);
  return `${drops} link drops under ${commands} commands (${confirmed} confirmed, ${timesSent.size} reached the bus): none sent twice
  sockets ${before.sockets} before and ${after.sockets} after, timers ${before.timers} and ${after.timers}; no tunnel left open`;
}
