import { SlidersHorizontal } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BindingConfig, DeviceTypesView } from '../../api/devices.ts';
import { IconButton } from '../components/button.tsx';
import { DatapointPicker } from '../components/knx-fields.tsx';
import { AddressPicker } from '../components/pickers.tsx';
import { SwitchField } from '../components/switch.tsx';
import { findAddress } from '../gateway/addresses.ts';
import { propertyLabel } from '../language/device-words.ts';
import { BusValuesField } from './bus-values-field.tsx';
import { statusAddresses } from './kinds.ts';
import { text } from './text.ts';

const BINDINGS_WITH_MODES = ['mode', 'fan_speed_mode', 'playback_mode', 'media_source'];

interface BindingRowProps {
  name: string;
  kind: DeviceTypesView['bindings'][string];
  binding: BindingConfig;
  onChange: (binding: BindingConfig) => void;
}

export function BindingRow({ name, kind, binding, onChange }: BindingRowProps): VNode {
  const statuses = statusAddresses(binding);
  const [isExpanded, setExpanded] = useState(Boolean(binding.invert || binding.values || statuses.length > 1));
  const dpt = binding.dpt || kind.dpt;

  /** Only a warning, since ETS projects are not always right. */
  function mismatch(address = ''): string | undefined {
    const inEts = findAddress(address)?.dpt;
    return inEts && Number.parseInt(inEts, 10) !== Number.parseInt(dpt, 10) ? text.otherType(inEts, dpt) : undefined;
  }

  const statusPicker = (place: number): VNode => (
    <AddressPicker
      key={place}
      label={place === 0 ? text.status : text.moreStatus}
      dpt={dpt}
      error={mismatch(statuses[place])}
      value={statuses[place] ?? ''}
      onChange={(address) => onChange({ ...binding, status: statuses.toSpliced(place, 1, address) })}
    />
  );

  return (
    <fieldset class="binding">
      <legend>{propertyLabel(name)}</legend>
      <div class="binding-addresses">
        <div class="columns grow">
          {kind.writable && (
            <AddressPicker
              label={text.command}
              dpt={dpt}
              error={mismatch(binding.write)}
              value={binding.write ?? ''}
              onChange={(write) => onChange({ ...binding, write })}
            />
          )}
          {kind.readable && statusPicker(0)}
        </div>
        <IconButton
          icon={SlidersHorizontal}
          label={text.bindingOptions(propertyLabel(name))}
          pressed={isExpanded}
          onClick={() => setExpanded(!isExpanded)}
        />
      </div>
      {isExpanded && (
        <div class="stack binding-options">
          <div class="columns">
            <DatapointPicker
              placeholder={kind.dpt}
              value={binding.dpt ?? ''}
              onChange={(chosen) => onChange({ ...binding, dpt: chosen })}
            />
            {statuses.map((address, place) => (address || place + 1 < statuses.length) && statusPicker(place + 1))}
          </div>
          {BINDINGS_WITH_MODES.includes(name) && (
            <BusValuesField
              label={text.busValues}
              value={binding.values}
              onChange={(values) => onChange({ ...binding, values })}
            />
          )}
          {kind.invertible && (
            <SwitchField
              label={text.invert}
              hint={text.invertHint}
              value={binding.invert ?? false}
              onChange={(invert) => onChange({ ...binding, invert })}
            />
          )}
        </div>
      )}
    </fieldset>
  );
}
