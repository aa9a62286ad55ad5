/** The entity that stands for a device as a whole, by the device's type. Each offers only what the bindings can do. */
import { climate } from './climate.ts';
import { cover } from './cover.ts';
import type { Entity, EntityConfig, Subject } from './entity.ts';
import { light } from './light.ts';
import { call, eitherWord, render, renderJson, statusOf } from './templates.ts';

function onOffSwitch(subject: Subject): Entity | undefined {
  if (!subject.can('turn_on')) return undefined;
  if (!subject.show('power')) {
    return { platform: 'button', config: { command_topic: subject.setTopic, payload_press: call('turn_on') } };
  }
  const config = {
    device_class: subject.device.sub_type === 'outlet' ? 'outlet' : 'switch',
    state_topic: subject.stateTopic,
    value_template: render(eitherWord('power', 'ON', 'OFF')),
    state_on: 'ON',
    state_off: 'OFF',
    command_topic: subject.setTopic,
    payload_on: call('turn_on'),
    payload_off: call('turn_off'),
  };
  return { platform: 'switch', config };
}

function fan(subject: Subject): Entity | undefined {
  if (!subject.can('turn_on') || !subject.show('power')) return undefined;
  const { stateTopic } = subject;
  const config: EntityConfig = {
    state_topic: stateTopic,
    state_value_template: render(eitherWord('power', 'ON', 'OFF')),
    command_topic: subject.setTopic,
    command_template: renderJson(`${call('turn_on')} if value == 'ON' else ${call('turn_off')}`),
  };
  if (subject.control('fan_speed')) {
    Object.assign(config, subject.setter('percentage_', 'fan_speed'), {
      percentage_state_topic: stateTopic,
      percentage_value_template: render(statusOf('fan_speed')),
    });
  }
  const levels = subject.control('fan_speed_mode');
  if (levels) {
    Object.assign(config, subject.setter('preset_mode_', 'fan_speed_mode'), {
      preset_modes: levels.options,
      preset_mode_state_topic: stateTopic,
      preset_mode_value_template: render(statusOf('fan_speed_mode')),
    });
  }
  return { platform: 'fan', config };
}

/** It stays a lock while mqtt.control_locks is off, so that switching that on or off breaks no dashboard. */
function lock(subject: Subject): Entity | undefined {
  if (!subject.device.supported_actions.includes('lock')) return undefined;
  subject.show('lock_state');
  const config = {
    state_topic: subject.stateTopic,
    value_template: render(eitherWord('lock_state', 'LOCKED', 'UNLOCKED')),
    command_topic: subject.setTopic,
    payload_lock: call('lock'),
    payload_unlock: call('unlock'),
  };
  return { platform: 'lock', config };
}

function scene(subject: Subject): Entity | undefined {
  if (!subject.can('activate_scene')) return undefined;
  return { platform: 'scene', config: { command_topic: subject.setTopic, payload_on: call('activate_scene') } };
}

/** A device that only reports may have no main entity. Its properties then become sensors. */
export const MAIN_ENTITIES: Readonly<Record<string, (subject: Subject) => Entity | undefined>> = {
  light,
  switch: onOffSwitch,
  curtain: cover,
  garage: cover,
  window: cover,
  ac: climate,
  thermostat: climate,
  fan,
  air_purifier: fan,
  lock,
  scene,
};
