import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { FakeInterface } from '../support/fake-interface.ts';
import { GatewayProcess } from '../support/gateway-process.ts';
import { type Dice, furnishBusyHouse, statusTelegram, waitingButton } from './busy-house.ts';

/** A client that numbers its changes, and knows the last one that was confirmed. */
interface Writer {
  write(number: number): Promise<unknown>;
  /** The number of the newest change in the gateway. Throws if a change is there only in part. */
  read(): Promise<number>;
  confirmed: number;
}

function rewrittenScene(gateway: GatewayProcess, roll: Dice, uuid: string): Writer {
  const step = (number: number) => ({ device_uuid: `device-${number}`, action: 'turn_on' });
  return {
    confirmed: 0,
    // From a few bytes to many pages.
    write: (number) =>
      gateway.ok('PUT', `/scenes/${uuid}`, { name: `${number}`, actions: Array(1 + roll(300)).fill(step(number)) }),
    async read() {
      const { name, actions } = await gateway.ok('GET', `/scenes/${uuid}`);
      for (const action of actions) assert.equal(action.device_uuid, `device-${name}`);
      return Number(name);
    },
  };
}

/** Odd changes add a room and even ones take the room before it away. */
function comingAndGoingRooms(gateway: GatewayProcess): Writer {
  const rooms = async () => (await gateway.ok('GET', '/rooms')).rooms as { id: string; name: string }[];
  return {
    confirmed: 0,
    async write(number) {
      if (number % 2 === 1) await gateway.ok('POST', '/rooms', { name: `${number}` });
      else await gateway.ok('DELETE', `/rooms/${(await rooms())[0]!.id}`);
    },
    async read() {
      const all = await rooms();
      assert.ok(all.length <= 2, 'a deleted room came back');
      return Number(all.at(-1)!.name) + (all.length === 1 ? 1 : 0);
    },
  };
}

async function writeUntilKilled(writer: Writer) {
  try {
    for (; ; writer.confirmed++) await writer.write(writer.confirmed + 1);
  } catch (error) {
    // A broken connection is the kill. A refusal is a fault.
    if (error instanceof assert.AssertionError) throw error;
  }
}

/** SIGKILL at random moments, under changes of configuration, checkpoints of runs and automatic backups. */
export async function soakKills(t: Pick<TestContext, 'after'>, kills: number, roll: Dice) {
  const bus = await FakeInterface.start();
  t.after(() => bus.close());
  bus.recording = false;
  const gateway = await GatewayProcess.start(t, { bus: bus.url });
  await furnishBusyHouse(gateway, 2);
  await gateway.ok('POST', '/rooms', { name: '-1' });
  const newScene = async () => (await gateway.ok('POST', '/scenes', { name: '0' })).uuid;
  const writers = [
    rewrittenScene(gateway, roll, await newScene()),
    rewrittenScene(gateway, roll, await newScene()),
    comingAndGoingRooms(gateway),
  ];

  let killsWhileStarting = 0;
  for (let kill = 0; kill < kills; kill++) {
    const traffic = setInterval(() => {
      void bus.send(...statusTelegram(roll));
      void bus.send(waitingButton(roll(100)), 1);
    }, 20);
    const writing = Promise.all(writers.map(writeUntilKilled));
    // The first automatic backup is written a second after a start.
    await Promise.race([pause(roll(4) === 0 ? 900 + roll(300) : roll(400)), writing]).finally(() =>
      clearInterval(traffic),
    );
    await gateway.kill();
    await writing;
    bus.reboot();
    if (roll(5) === 0) {
      const starting = gateway.start().catch(() => {});
      await Promise.race([pause(roll(300)), starting]);
      await gateway.kill();
      await starting;
      killsWhileStarting++;
    }

    await gateway.start();
    for (const writer of writers) {
      const found = await writer.read();
      // The change that was under way may have reached the disk without its answer reaching us.
      assert.ok(
        [0, 1].includes(found - writer.confirmed),
        `kill ${kill}: ${found} after ${writer.confirmed} confirmed`,
      );
      writer.confirmed = found;
    }
    assert.doesNotMatch(gateway.output, /damaged|restored from a backup|Unexpected failure/);
  }
  await gateway.kill();
  const changes = writers.reduce((sum, writer) => sum + writer.confirmed, 0);
  assert.ok(changes > 0);
  return `${kills} SIGKILLs under writes and ${killsWhileStarting} more while starting: ${changes} changes, none lost`;
}
