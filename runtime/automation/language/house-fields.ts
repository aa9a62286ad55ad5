import { GROUP_ADDRESS_FORMS, readGroupAddress } from '../../knx/address.ts';
import type { Datapoint } from '../../knx/datapoint.ts';
import { findDatapoint } from '../../knx/datapoint-types.ts';
import { placeOf } from '../../time/sun.ts';
import type { Field, Inspection } from './field.ts';
import { asText, type Extras, field, name } from './plain-fields.ts';
import { numberIn } from './values.ts';

/** Fields that name something in the house. */

export function device(label: string): Field<string> {
  return { ...name(label, { kind: 'device' }), check: checkDevice };
}

export function checkDevice(uuid: string, path: string, inspection: Inspection): void {
  if (inspection.parts.devices.find(uuid)) return;
  inspection.error('device_not_found', path, inspection.parts.devices.describeMissing(uuid));
}

/** A status property of the device in the sibling field `of`. */
export function property(label: string, of: string): Field<string> {
  return {
    ...name(label, { kind: 'property', of }),
    check: (value, path, inspection, siblings) => checkProperty(String(siblings[of]), value, path, inspection),
  };
}

export function checkProperty(deviceUuid: string, propertyName: string, path: string, inspection: Inspection): void {
  const found = inspection.parts.devices.find(deviceUuid);
  if (!found || found.has(propertyName)) return;
  const known = Object.keys(found.view().properties).join(', ') || 'none';
  inspection.error('property_not_found', path, `'${found.name}' has no property ${propertyName}; it has ${known}`);
}

/** A value that the property can never have makes a comparison that never holds. */
export function checkComparable(
  deviceUuid: string,
  propertyName: string,
  value: string | undefined,
  path: string,
  inspection: Inspection,
): void {
  const found = inspection.parts.devices.find(deviceUuid);
  if (value === undefined || !found?.has(propertyName)) return;
  const { type, options = [] } = found.describe(propertyName);
  if (type === 'enum') {
    if (!options.includes(value)) inspection.invalid(path, `one of ${options.join(', ')}`);
  } else if (Number.isNaN(type === 'string' ? found.property(propertyName).numberFor(value) : numberIn(value))) {
    inspection.invalid(
      path,
      type === 'string' ? 'a colour as #RRGGBB' : type === 'bool' ? 'true or false' : 'a number',
    );
  }
}

export function scene(label: string): Field<string> {
  return {
    ...name(label, { kind: 'scene' }),
    check(uuid, path, inspection) {
      if (inspection.parts.scenes.find(uuid)) return;
      inspection.error('scene_not_found', path, inspection.parts.scenes.describeMissing(uuid));
    },
  };
}

export function groupAddress(label: string): Field<number> {
  return field('group_address', label, GROUP_ADDRESS_FORMS, (given) => readGroupAddress(asText(given) ?? ''));
}

export function datapoint(label: string, extras: Extras = {}): Field<Datapoint> {
  const allowed = 'a known datapoint type, such as 1.001 or 9.001';
  return field('dpt', label, allowed, (given) => findDatapoint(asText(given) ?? ''), extras);
}

export function checkLocation(path: string, inspection: Inspection): void {
  if (placeOf(inspection.parts.settings.location())) return;
  inspection.error('system_location', path, 'it uses the sun, but no location is set; see /system/location');
}
