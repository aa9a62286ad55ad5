import type { BindingConfig, DeviceConfig } from '../../api/devices.ts';
import { propertyLabel } from '../language/device-words.ts';
import { wordFor } from '../language/translations.ts';
import { text } from './text.ts';

export function kindLabel(subType: string): string {
  const quantity = /^sensor_(.+)/.exec(subType)?.[1];
  return quantity ? text.sensor(propertyLabel(quantity)) : wordFor(text.kinds, subType);
}

export function statusAddresses(binding: BindingConfig): string[] {
  return [binding.status ?? []].flat();
}

export function addressesOf(config: DeviceConfig): string[] {
  const all = Object.values(config.bindings).flatMap((binding) => [binding.write ?? '', ...statusAddresses(binding)]);
  return [...new Set(all)].filter(Boolean);
}
