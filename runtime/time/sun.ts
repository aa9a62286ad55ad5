import { createRequire } from 'node:module';
import { DAY_MS, localDay, localTime } from './zone.ts';

export const SUN_EVENTS = ['sunrise', 'sunset'] as const;
export type SunEvent = (typeof SUN_EVENTS)[number];

export interface Place {
  readonly latitude: number;
  readonly longitude: number;
  readonly timezone: string;
}

/** At a pole the sun rises once a year. */
const SEARCH_DAYS = 370;

let suncalc: typeof import('suncalc') | undefined;

/** Undefined until both coordinates are set. */
export function placeOf(location: { [Key in keyof Place]: Place[Key] | null }): Place | undefined {
  const { latitude, longitude, timezone } = location;
  return latitude === null || longitude === null ? undefined : { latitude, longitude, timezone: timezone ?? 'UTC' };
}

/** The event around the noon of a local date, so a sunset may fall after midnight. Undefined if there is none. */
export function sunTime(event: SunEvent, day: number, place: Place): number | undefined {
  suncalc ??= createRequire(import.meta.url)('suncalc') as typeof import('suncalc');
  const noonInGreenwich = (day + 0.5) * DAY_MS;
  const noon = 2 * noonInGreenwich - localTime(noonInGreenwich, place.timezone);
  const instant = suncalc.getTimes(new Date(noon), place.latitude, place.longitude)[event]?.getTime();
  return instant === undefined || Number.isNaN(instant) ? undefined : Math.floor(instant / 1000) * 1000;
}

/** An offset can move an event into another day, so the search starts two days back. */
export function nextSunTime(event: SunEvent, offsetMs: number, after: number, place: Place): number | undefined {
  const today = localDay(after, place.timezone);
  for (let day = today - 2; day < today + SEARCH_DAYS; day++) {
    const instant = sunTime(event, day, place);
    if (instant !== undefined && instant + offsetMs > after) return instant + offsetMs;
  }
  return undefined;
}
