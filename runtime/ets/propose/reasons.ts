import { someOf } from '../collections.ts';
import { anchorOf, type Candidate, type Member } from './candidate.ts';
import type { Obstacle, Point } from './points.ts';
import { type Domain, readRole, saysAny } from './roles.ts';

const DOMAIN_NAMES: Record<Domain, string> = {
  light: 'a light',
  outlet: 'an outlet',
  appliance: 'an appliance',
  unknown: 'something switched',
  cover: 'a blind or curtain',
  window: 'a window',
  garage: 'a gate',
  lock: 'a lock',
  heating: 'heating',
  heater: 'a heater',
  ac: 'air conditioning',
  fan: 'a fan',
  purifier: 'an air purifier',
};

const OBSTACLE_REASONS: Record<Obstacle, string> = {
  secured: 'It is under KNX Data Secure.',
  spare: 'It is a placeholder.',
  scene: 'It recalls scenes, and the file does not say which numbers are in use.',
  central: 'It is a central function that reaches many devices at once.',
  auxiliary: 'It is a lock, a limit, a valve or another function beside the ordinary operation of a device.',
  alarm: 'It belongs to an alarm.',
};

function whereItSays({ entry, dpt }: Point): string {
  const range = entry.ranges.length > 0 ? ` in "${entry.ranges.join(' / ')}"` : '';
  return `"${entry.name.trim()}"${range}${dpt ? ` with DPT ${dpt}` : ''}`;
}

function untypedNote(points: readonly Point[]): string[] {
  const untyped = points.filter(({ entry }) => entry.dpt === null).map(({ entry }) => entry.text);
  return untyped.length > 0 ? [`No DPT in the file for ${someOf(untyped)}: the usual one is assumed.`] : [];
}

export function reasonForDevice(candidate: Candidate, bound: readonly Member[]): string {
  const anchor = anchorOf(candidate);
  const others = bound.filter(({ point }) => point !== anchor).map(({ point }) => point.entry.text);
  const matched = others.length > 0 ? `; matched by name: ${others.join(', ')}` : '';
  return [
    candidate.origin ?? `${whereItSays(anchor)} reads as ${DOMAIN_NAMES[candidate.domain]}${matched}.`,
    ...candidate.notes,
    ...(bound.some(({ isStatus }) => isStatus) ? [] : ['No status address was found.']),
    ...untypedNote(bound.map(({ point }) => point)),
  ].join(' ');
}

export function reasonForSensor(point: Point, binding: string): string {
  return [`${whereItSays(point)} reads as a sensor for ${binding.replace('_', ' ')}.`, ...untypedNote([point])].join(
    ' ',
  );
}

export function reasonForLeaving(point: Point): string {
  const { obstacle, domain, dpt, said, isStatus } = point;
  if (obstacle) return OBSTACLE_REASONS[obstacle];
  const role = readRole(domain ?? 'unknown', point)?.role;
  if (role === 'relative') return 'It dims in steps; the gateway sets brightness as a value.';
  if (domain === 'lock' || domain === 'garage' || (!domain && said.has('door'))) {
    return 'It may open a door or a gate, and the file does not say how: add that device yourself.';
  }
  if (isStatus && role) return 'It is a status for which no one command was found.';
  if (dpt === null && !saysAny(said, ['switch'])) return 'It has no DPT, and its name does not tell what it does.';
  if (domain) return `It belongs to ${DOMAIN_NAMES[domain]}, but to nothing that the gateway binds.`;
  return 'Neither its name nor its range tells of a device that the gateway knows.';
}
