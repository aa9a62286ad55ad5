import {
  ChevronDown,
  ChevronUp,
  type IconNode,
  Minus,
  Pause,
  Play,
  Plus,
  SkipForward,
  Square,
  Volume2,
  VolumeX,
} from 'lucide';
import type { VNode } from 'preact';
import type { DeviceView } from '../../api/devices.ts';
import { Button, IconButton } from '../components/button.tsx';
import { SelectField } from '../components/field.tsx';
import { ColourPicker } from '../components/look-pickers.tsx';
import { Slider } from '../components/slider.tsx';
import { Segments, SwitchField } from '../components/switch.tsx';
import { statusOf } from '../gateway/house.ts';
import { common } from '../language/common.ts';
import { actionLabel, propertyLabel } from '../language/device-words.ts';
import { formatNumber } from '../language/formats.ts';
import { optionLabel } from '../language/value-words.ts';
import { can, control, useSetting } from './commands.ts';
import { text } from './text.ts';

const LAMP_COLOURS = [
  '#FFFFFF',
  '#FFB45E',
  '#FF7A00',
  '#FF2D2D',

  '#8F45FF',
  '#2D6BFF',
  '#00C8D6',
  '#2ECC55',
];
const USUAL_ROOM_TEMPERATURE = 21;
const MOST_SEGMENTS = 5;

/** Null where words are plainer than a picture. */
const ACTION_ICONS: Record<string, IconNode | null> = {
  open: ChevronUp,
  stop: Square,
  close: ChevronDown,
  lock: null,
  unlock: null,
  play: Play,
  pause: Pause,
  next_track: SkipForward,
  mute: VolumeX,
  unmute: Volume2,
  activate_scene: null,
};

export interface ControlProps {
  device: DeviceView;
  property: string;
}

/** The device's actions that take no parameter, apart from switching it. */
export function buttonActions(device: DeviceView): string[] {
  const { playing, muted } = statusOf(device);
  const pointless = [playing ? 'play' : 'pause', muted ? 'mute' : 'unmute'];
  return Object.keys(ACTION_ICONS).filter((action) => can(device, action) && !pointless.includes(action));
}

export function ActionButtons({ device }: { device: DeviceView }): VNode {
  return (
    <div class="control-bar">
      {buttonActions(device).map((action, place) => {
        const icon = ACTION_ICONS[action];
        const face = icon ? { icon, label: actionLabel(action) } : { children: actionLabel(action) };
        // Keyed by place, so that Play keeps the focus when it becomes Pause.
        return <Button key={place} kind="quiet" {...face} onClick={() => control(device, action)} />;
      })}
    </div>
  );
}

export function LevelSlider({ device, property }: ControlProps): VNode {
  const [value, set] = useSetting<number>(device, property);
  const { min, max, step, unit } = device.properties[property] ?? {};
  return (
    <Slider {...{ min, max, step, unit, value }} class={property} label={propertyLabel(property)} onChange={set} />
  );
}

export function TemperatureStepper({ device, property }: ControlProps): VNode {
  const [value, set] = useSetting<number>(device, property);
  const { min = 0, max = 100, step = 0.5, unit } = device.properties[property] ?? {};
  function nudge(steps: number): void {
    const next = value === undefined ? USUAL_ROOM_TEMPERATURE : (Math.round(value / step) + steps) * step;
    set(Math.min(max, Math.max(min, next)));
  }
  return (
    <div class="control-bar stepper">
      <IconButton icon={Minus} label={text.lower} onClick={() => nudge(-1)} />
      <output aria-label={propertyLabel(property)}>{value === undefined ? '–' : formatNumber(value, unit)}</output>
      <IconButton icon={Plus} label={text.raise} onClick={() => nudge(1)} />
    </div>
  );
}

export function ModeChoice({ device, property }: ControlProps): VNode {
  const [value = '', set] = useSetting<string>(device, property);
  const options = (device.properties[property]?.options ?? []).map((option) => ({
    value: option,
    label: optionLabel(option),
  }));
  const field = { label: propertyLabel(property), options, value, onChange: set };
  return options.length > MOST_SEGMENTS ? (
    <SelectField {...field} placeholder={common.choose} />
  ) : (
    <Segments {...field} />
  );
}

export function FlagSwitch({ device, property }: ControlProps): VNode {
  const [value = false, set] = useSetting<boolean>(device, property);
  return <SwitchField label={propertyLabel(property)} value={value} onChange={set} />;
}

export function ColourChoice({ device, property }: ControlProps): VNode {
  const [value = '#FFFFFF', set] = useSetting<string>(device, property);
  return <ColourPicker colours={LAMP_COLOURS} value={value} onChange={set} />;
}
