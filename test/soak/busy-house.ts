import { act, chain, onWrite, switching, waiting } from '../store/furnishing.ts';
import type { ApiClient } from '../support/api-client.ts';

export const DEVICES = 200;
/** Of each kind: those that act at once, and those that wait. */
export const WORKFLOWS = 20;

/** Whole numbers below `limit`, the same for the same seed. */
export type Dice = (limit: number) => number;

export function seededDice(seed: number): Dice {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export const instantButton = (index: number) => `1/0/${index % WORKFLOWS}`;
export const waitingButton = (index: number) => `1/1/${index % WORKFLOWS}`;

/** A new brightness or temperature from any device: nearly every one changes its state. */
export function statusTelegram(roll: Dice): [string, number[]] {
  const device = roll(DEVICES);
  return [`3/0/${device}`, device % 2 === 0 ? [roll(256)] : [0x0c, roll(256)]];
}

/** Dimmers and thermometers. A quarter of the instant workflows run a scene; the waiting ones are stair lights. */
export async function furnishBusyHouse(api: ApiClient, waitSeconds: number) {
  const lamps = [];
  for (let index = 0; index < DEVICES; index += 2) {
    const brightness = { write: `2/1/${index}`, status: `3/0/${index}` };
    lamps.push(await api.device('light_dimmer', { power: { write: `2/0/${index}` }, brightness }));
    await api.device('sensor_temperature', { temperature: { status: `3/0/${index + 1}` } });
  }
  for (let index = 0; index < WORKFLOWS; index++) {
    const [lamp, stairs] = [lamps[index], lamps[WORKFLOWS + index]];
    let action = switching(lamp, 'turn_on');
    if (index % 4 === 0) {
      const actions = [{ device_uuid: lamp.uuid, action: 'turn_on' }];
      action = act('scene_exec', {
        scene_uuid: (await api.ok('POST', '/scenes', { name: `Scene ${index}`, actions })).uuid,
      });
    }
    const settings = { exec_mode: 'queue' };
    await api.activate(chain(`Wall switch ${index}`, onWrite(instantButton(index)), [action], settings));
    const timed = [switching(stairs, 'turn_on'), waiting(waitSeconds), switching(stairs, 'turn_off')];
    await api.activate(chain(`Stair light ${index}`, onWrite(waitingButton(index)), timed, { exec_mode: 'restart' }));
  }
}
