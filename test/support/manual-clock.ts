import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock, Timer } from '../../runtime/time/clock.ts';

/** A clock that moves only when the test says so. */
export class ManualClock implements Clock {
  private elapsed = 0;
  private wallAtStart: number;
  private readonly deadlines = new Map<() => void, number>();

  constructor(startsAt = '2026-06-15T10:00:00Z') {
    this.wallAtStart = Date.parse(startsAt);
  }

  now() {
    return this.wallAtStart + this.elapsed;
  }

  monotonic() {
    return this.elapsed;
  }

  get runningTimers() {
    return this.deadlines.size;
  }

  timer(onDue: () => void): Timer {
    const { deadlines } = this;
    const fire = () => onDue();
    return {
      start: (ms) => {
        deadlines.delete(fire);
        deadlines.set(fire, this.elapsed + Math.max(ms, 0));
      },
      cancel: () => void deadlines.delete(fire),
      get isRunning() {
        return deadlines.has(fire);
      },
    };
  }

  /** Fires due timers in order, and lets what each one started settle before the next. */
  async advance(ms: number) {
    const end = this.elapsed + ms;
    for (;;) {
      await nextTurn();
      let next: [() => void, number] | undefined;
      for (const entry of this.deadlines) if (entry[1] <= end && (!next || entry[1] < next[1])) next = entry;
      if (!next) break;
      this.deadlines.delete(next[0]);
      this.elapsed = Math.max(this.elapsed, next[1]);
      next[0]();
    }
    this.elapsed = end;
  }

  /** Sets wall time as NTP does: timers do not notice. */
  jumpTo(time: string) {
    this.wallAtStart = Date.parse(time) - this.elapsed;
  }
}
