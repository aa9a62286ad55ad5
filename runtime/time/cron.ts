import { createRequire } from 'node:module';
import type { Timetable } from './alarm.ts';

/** `0/15` is accepted, and a list of hours is as much a fixed time as one hour is. */
const DIALECT = { mode: '5-or-6-parts', sloppyRanges: true, fixedTimeRule: 'no-wildcard' } as const;

let croner: typeof import('croner') | undefined;

/** Croner only calculates here; the waiting is the Alarm's. Throws for a faulty expression. */
export function cronTimetable(expression: string, timezone: () => string): Timetable {
  croner ??= createRequire(import.meta.url)('croner') as typeof import('croner');
  const { Cron, CronPattern } = croner;
  const { isFixedTime } = new CronPattern(expression, undefined, DIALECT);
  let cron: InstanceType<typeof Cron> | undefined;
  return {
    isFixedTime,
    next(after: number): number | undefined {
      if (cron?.options.timezone !== timezone()) cron = new Cron(expression, { ...DIALECT, timezone: timezone() });
      return cron.nextRun(new Date(after))?.getTime();
    },
  };
}
