import type { VNode } from 'preact';
import type { DeviceView } from '../../api/devices.ts';
import { findAddress, normalizeAddress, useAddresses } from '../gateway/addresses.ts';
import { devices, findDevice, roomOf, scenes } from '../gateway/house.ts';
import { common } from '../language/common.ts';
import { Combobox, type Suggestion } from './combobox.tsx';
import { type FieldProps, SelectField, type ValueProps } from './field.tsx';

interface AddressPickerProps extends ValueProps<string> {
  /** Addresses of this datapoint type's family are offered first. */
  dpt?: string;
}

/** A group address, typed or found by its name in ETS. */
export function AddressPicker({ dpt, ...props }: AddressPickerProps): VNode {
  const addresses = useAddresses() ?? [];
  const family = dpt?.split('.')[0];
  const suits = (other: string | null): number => Number(family !== undefined && other?.split('.')[0] === family);
  const suggestions = (): Suggestion[] =>
    addresses
      .toSorted((first, second) => suits(second.dpt) - suits(first.dpt))
      .map((entry) => ({
        value: entry.address,
        label: entry.name || entry.address,
        detail: entry.dpt ? `${entry.address} · DPT ${entry.dpt}` : entry.address,
      }));
  const isValid = props.value.trim() === '' || normalizeAddress(props.value) !== undefined;
  return (
    <Combobox
      {...props}
      freeText
      text={props.value}
      suggestions={suggestions}
      placeholder={addresses.length > 0 ? common.searchAddresses : '–/–/–'}
      hint={findAddress(props.value)?.name || props.hint}
      invalid={isValid ? undefined : common.badAddress}
    />
  );
}

/** The value is a device's uuid, or empty. */
export function DevicePicker({
  filter,
  ...props
}: ValueProps<string> & { filter?: (device: DeviceView) => boolean }): VNode {
  const chosen = findDevice(props.value);
  const place = (device: DeviceView): string | undefined =>
    device.protocol === 'scene' ? common.scene : roomOf(device)?.name;
  const suggestions = (): Suggestion[] =>
    (devices.data ?? [])
      .filter((device) => filter?.(device) ?? true)
      .map((device) => ({ value: device.uuid, label: device.name, detail: place(device) }));
  const isMissing = props.value !== '' && devices.data !== undefined && !chosen;
  return (
    <Combobox
      {...props}
      text={chosen ? [chosen.name, place(chosen)].filter(Boolean).join(' · ') : ''}
      suggestions={suggestions}
      placeholder={common.searchDevices}
      error={isMissing ? common.missingDevice : props.error}
    />
  );
}

/** The value is a scene's uuid, or empty. */
export function ScenePicker(props: ValueProps<string>): VNode {
  const options = (scenes.data ?? []).map((scene) => ({ value: scene.uuid, label: scene.name }));
  return <SelectField {...props} options={options} placeholder={props.value ? common.missingScene : common.choose} />;
}

function timeZones(): Suggestion[] {
  return [...new Set([...Intl.supportedValuesOf('timeZone'), 'UTC'])].map((value) => ({ value, label: value }));
}

/** An IANA name, or empty. Browsers list only one spelling of each zone, so others may be typed. */
export function TimeZonePicker(
  props: Omit<ValueProps<string>, 'label'> & Partial<FieldProps> & { placeholder?: string },
): VNode {
  return <Combobox label={common.timeZone} {...props} freeText text={props.value} suggestions={timeZones} />;
}
