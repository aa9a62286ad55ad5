import type { Entity, Subject } from './entity.ts';
import { call, callToSet, eitherWord, ifKnown, render, renderCalls, statusOf } from './templates.ts';

export function light(subject: Subject): Entity | undefined {
  const dims = subject.control('brightness');
  if (!dims && !subject.can('turn_on')) return undefined;
  const kelvin = subject.control('color_temperature');
  const colours = subject.control('color');
  subject.show('power');
  for (const derived of colours ? ['hue', 'saturation'] : []) subject.show(derived);

  const turnOn = subject.can('turn_on') ? call('turn_on') : callToSet('brightness', '100');
  const calls: [string, string][] = [];
  if (colours) calls.push(['red is defined', callToSet('color', "'#%02X%02X%02X' | format(red, green, blue)")]);
  if (kelvin) calls.push(['color_temp is defined', callToSet('color_temperature', 'color_temp')]);
  if (dims)
    calls.push(['brightness is defined', callToSet('brightness', '[1, (brightness / 2.55) | round | int] | max')]);
  // An "on" beside a brightness, or to a lamp that is lit, would send the dimmer to its own switch-on level.
  const isTinted = "(red is defined or color_temp is defined) and is_state(entity_id, 'on')";
  calls.push([`not (${isTinted})${dims ? ' and brightness is not defined' : ''}`, turnOn]);

  const channel = (at: number): string | undefined =>
    colours && ifKnown('color', `${statusOf('color')}[${at}:${at + 2}] | int(0, 16)`);
  const config = {
    schema: 'template',
    state_topic: subject.stateTopic,
    state_template: render(eitherWord('power', 'on', 'off')),
    command_topic: subject.setTopic,
    command_on_template: calls.length > 1 ? renderCalls(calls) : turnOn,
    command_off_template: subject.can('turn_off') ? call('turn_off') : callToSet('brightness', '0'),
    brightness_template: dims && ifKnown('brightness', `(${statusOf('brightness')} * 2.55) | round | int`),
    color_temp_template: kelvin && ifKnown('color_temperature'),
    color_temp_kelvin: kelvin && true,
    min_kelvin: kelvin?.min,
    max_kelvin: kelvin?.max,
    red_template: channel(1),
    green_template: channel(3),
    blue_template: channel(5),
  };
  return { platform: 'light', config };
}
