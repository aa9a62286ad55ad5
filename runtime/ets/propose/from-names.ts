import { groupBy } from '../collections.ts';
import { anchorOf, type Candidate, type Candidates, type Member, memberIn, type Slot, slotFor } from './candidate.ts';
import { domainsNamedBy } from './domains.ts';
import { affinity, type Match, Matcher } from './matching.ts';
import { identityOf, type Point } from './points.ts';
import { type Domain, ROLES, type Role, readRole, saysAny } from './roles.ts';

/** Each of these commands is another device, however it is named. */
const MAIN_COMMANDS: readonly Role[] = ['power', 'move', 'target_temperature'];
/** These make a device when there is none to join. */
const LESSER_COMMANDS: readonly Role[] = ['brightness', 'position', 'color', 'red', 'fan_speed', 'fan_speed_mode'];
const COLOR_CHANNELS = ['red', 'green', 'blue'] as const;
const SENSED = ['motion', 'presence', 'smoke', 'leak', 'contact', 'illuminance', 'humidity'] as const;
/** Where an address of no known kind is tried. */
const ANY_DOMAIN: readonly Domain[] = ['unknown', 'cover', 'ac', 'fan'];

const CLIMATE: readonly (Domain | undefined)[] = ['heating', 'heater', 'ac'];

interface Offer {
  member: Member;
  candidate: Candidate;
  doubt: number;
  closeness: number;
  note?: string;
}

function roleIn(domain: Domain, point: Point): { slot: Slot; doubt: number } | undefined {
  const reading = readRole(domain, point);
  const slot = reading && slotFor(point.colorChannel ?? reading.role, point.isStatus);
  return slot && { slot, doubt: reading.doubt };
}

function mayJoin(point: Point, { domain }: Candidate): boolean {
  // A range such as "HVAC" holds the heating too, so only its own name ties a temperature to one or the other.
  const isClimate =
    CLIMATE.includes(domain) && CLIMATE.includes(point.domain) && domainsNamedBy(point.said).length === 0;
  if (isClimate && point.said.has('temperature') && !point.inContext.has('setpoint')) return true;
  return !point.domain || point.domain === domain || (domain === 'unknown' && point.domain === 'light');
}

/** "Rot", "Grün" and "Blau" under one name are one light, unless each has a switch of its own. */
function markColorChannels(points: readonly Point[]): void {
  const colorOf = ({ said }: Point): Role | undefined => COLOR_CHANNELS.find((color) => said.has(color));
  const uncolored = (point: Point): string[] =>
    identityOf(point.words.filter(({ concepts }) => !COLOR_CHANNELS.some((color) => concepts.includes(color))));
  const colored = points.filter((point) => colorOf(point) && (point.domain ?? 'light') === 'light');
  for (const group of groupBy(colored, (point) => uncolored(point).join()).values()) {
    const isLevel = ({ dpt, inContext }: Point): boolean =>
      dpt ? /^5(\.|$)/.test(dpt) : saysAny(inContext, ['level', 'brightness']);
    const levels = group.filter(isLevel);
    const isSwitched = group.some((point) => !isLevel(point) && readRole('light', point)?.role === 'power');
    if (isSwitched || new Set(levels.map(colorOf)).size < COLOR_CHANNELS.length) continue;
    for (const point of levels) {
      Object.assign(point, {
        colorChannel: colorOf(point),
        identity: uncolored(point),
        domain: 'light',
        dpt: point.dpt ?? '5.001',
      });
    }
  }
}

/** The closest of the first matches that have a use for the address; `elsewhere` if that is not one alone in this slot. */
function bestOffer(point: Point, slot: Slot, matches: Iterable<Match>): Offer | 'elsewhere' | undefined {
  const readings = new Map<Domain, ReturnType<typeof roleIn>>();
  for (const { candidates, note } of matches) {
    let best: Offer | undefined;
    let isTied = false;
    for (const candidate of candidates) {
      if (!readings.has(candidate.domain)) readings.set(candidate.domain, roleIn(candidate.domain, point));
      const reading = readings.get(candidate.domain);
      if (!reading || !mayJoin(point, candidate)) continue;
      const closeness = affinity(point, anchorOf(candidate));
      if (best && closeness < best.closeness) continue;
      isTied = closeness === best?.closeness;
      best = { member: { ...reading.slot, point }, candidate, doubt: reading.doubt, closeness, note };
    }
    if (best) return isTied || best.member.role !== slot.role ? 'elsewhere' : best;
  }
  return undefined;
}

function byMerit(one: Offer, other: Offer): number {
  return one.doubt - other.doubt || other.closeness - one.closeness;
}

function foundsADevice(point: Point, { role, isStatus }: Slot, hasRivals: boolean): boolean {
  if (point.said.has('limit') && role !== 'power' && role !== 'move') return false;
  if (isStatus) return role === 'target_temperature' && !hasRivals;
  if (!point.domain && role !== 'power') return false;
  return MAIN_COMMANDS.includes(role) || (LESSER_COMMANDS.includes(role) && !hasRivals);
}

/** Gathers the remaining addresses around the commands that they share a name with, one kind of slot after another. */
export function proposeFromNames(all: readonly Point[], candidates: Candidates): void {
  // A blind's "movement" is no motion detector.
  const isSensed = ({ said, domain }: Point): boolean =>
    saysAny(said, SENSED) && !(domain === 'cover' && said.has('move'));
  const points = all.filter((point) => !point.obstacle && !isSensed(point) && !candidates.ownerOf(point));
  markColorChannels(points);
  const matcher = new Matcher();
  for (const candidate of candidates.all) matcher.index(candidate);
  const wishes = points.flatMap((point) => {
    const slots = (point.domain ? [point.domain] : ANY_DOMAIN).flatMap((domain) => roleIn(domain, point)?.slot ?? []);
    return [...new Set(slots.map(({ role, isStatus }) => `${role} ${isStatus}`))].map((slot) => ({ point, slot }));
  });
  const bySlot = groupBy(wishes, ({ slot }) => slot);

  for (const slot of [false, true].flatMap((isStatus) => ROLES.map((role): Slot => ({ role, isStatus })))) {
    const waiting = (): Point[] =>
      (bySlot.get(`${slot.role} ${slot.isStatus}`) ?? [])
        .map(({ point }) => point)
        .filter((point) => !candidates.ownerOf(point));
    const rivalled = new Set<Point>();
    for (const search of ['byName', 'byLikeness'] as const) {
      const offers: Offer[] = [];
      for (const point of waiting().filter((each) => !rivalled.has(each))) {
        const offer = bestOffer(point, slot, matcher[search](point));
        if (offer) rivalled.add(point);
        if (typeof offer === 'object' && !memberIn(offer.candidate, slot)) offers.push(offer);
      }
      for (const { candidate, member, note } of offers.sort(byMerit)) {
        if (!candidates.add(candidate, member)) continue;
        if (note) candidate.notes.add(note);
        else matcher.learnNumbering(member.point, anchorOf(candidate));
      }
    }
    for (const point of waiting().filter((each) => foundsADevice(each, slot, rivalled.has(each)))) {
      const members = [{ ...slot, point }];
      matcher.index(candidates.found({ domain: point.domain ?? 'unknown', members, source: 'names' }, true)!);
    }
  }
}
