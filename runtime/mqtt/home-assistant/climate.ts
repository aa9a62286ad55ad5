import type { Entity, EntityConfig, Subject } from './entity.ts';
import { call, callToSet, eitherWord, render, renderCalls, statusOf, UNKNOWN } from './templates.ts';

/** Home Assistant takes no other names as modes. A device with names of its own gets a list to choose from instead. */
const CLIMATE_MODES = ['auto', 'cool', 'dry', 'fan_only', 'heat'];

function climateModes(subject: Subject): EntityConfig {
  const { stateTopic, setTopic, device } = subject;
  const isStandard = device.properties.mode?.options?.every((name) => CLIMATE_MODES.includes(name));
  const choices = isStandard ? subject.control('mode')?.options : undefined;
  const onlyMode = device.sub_type === 'ac' ? 'auto' : 'heat';
  const switches = subject.can('turn_on') && subject.show('power') !== undefined;
  const modeWhenOn = choices ? `${statusOf('mode')} or ${UNKNOWN}` : `'${onlyMode}'`;
  const whenPowered = `((${modeWhenOn}) if ${statusOf('power')} else 'off') if 'power' in value_json else ${UNKNOWN}`;
  const config: EntityConfig = {
    modes: [...(switches ? ['off'] : []), ...(choices ?? [onlyMode])],
    mode_state_topic: stateTopic,
    mode_state_template: render(switches ? whenPowered : modeWhenOn),
  };
  const calls: [string, string][] = choices ? [["value != 'off'", callToSet('mode', 'value')]] : [];
  if (switches) {
    calls.push(["value != 'off'", call('turn_on')], ["value == 'off'", call('turn_off')]);
    Object.assign(config, {
      power_command_topic: setTopic,
      payload_on: call('turn_on'),
      payload_off: call('turn_off'),
    });
  }
  if (calls.length === 0) return config;
  return { ...config, mode_command_topic: setTopic, mode_command_template: renderCalls(calls) };
}

export function climate(subject: Subject): Entity {
  const { stateTopic, device } = subject;
  const config: EntityConfig = { temperature_unit: 'C', ...climateModes(subject) };
  const target = subject.control('target_temperature');
  if (target) {
    Object.assign(config, subject.setter('temperature_', 'target_temperature'), {
      temperature_state_topic: stateTopic,
      temperature_state_template: render(statusOf('target_temperature')),
      min_temp: target.min,
      max_temp: target.max,
      temp_step: target.step,
    });
  }
  // These stay sensors too, for their history.
  for (const measured of ['temperature', 'humidity'].filter((property) => device.properties[property])) {
    config[`current_${measured}_topic`] = stateTopic;
    config[`current_${measured}_template`] = render(statusOf(measured));
  }
  const speeds = subject.control('fan_speed_mode');
  if (speeds) {
    Object.assign(config, subject.setter('fan_mode_', 'fan_speed_mode'), {
      fan_modes: speeds.options,
      fan_mode_state_topic: stateTopic,
      fan_mode_state_template: render(statusOf('fan_speed_mode')),
    });
  }
  if (subject.control('swing_mode')) {
    Object.assign(config, subject.setter('swing_mode_', 'swing_mode', "value == 'on'"), {
      swing_modes: ['on', 'off'],
      swing_mode_state_topic: stateTopic,
      swing_mode_state_template: render(eitherWord('swing_mode', 'on', 'off')),
    });
  }
  return { platform: 'climate', config };
}
