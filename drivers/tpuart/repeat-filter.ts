import type { LinkHost, LinkTimer } from '../link.ts';
import { beginAlike, FIRST_COPY, LONGEST_LINE_FRAME, sourceOf } from './line-frame.ts';

/** Repetitions follow at once, and only a frame of higher priority gets between them. */
const SENDERS_REMEMBERED = 4;
/** A frame is remembered for one to two ticks. Counting ticks spares a clock read per frame. */
const TICK_MS = 500;
const TICKS_REMEMBERED = 2;

/** A sender repeats a frame up to three times while nobody acknowledges it. One press must stay one telegram. */
export class RepeatFilter {
  private readonly latest = Array.from({ length: SENDERS_REMEMBERED }, () => ({
    frame: new Uint8Array(LONGEST_LINE_FRAME),
    source: -1,
    ticksLeft: 0,
  }));
  private nextSlot = 0;
  private readonly timer: LinkTimer;

  constructor(clock: LinkHost['clock']) {
    this.timer = clock.timer(() => this.tick());
  }

  /** False for a repetition of its sender's latest frame. If we missed the first copy, the repetition is news. */
  admits(frame: Uint8Array, length: number): boolean {
    const source = sourceOf(frame);
    let slot = 0;
    while (slot < SENDERS_REMEMBERED && this.latest[slot]!.source !== source) slot++;
    if (slot === SENDERS_REMEMBERED) {
      slot = this.nextSlot;
      this.nextSlot = (slot + 1) % SENDERS_REMEMBERED;
    }
    const latest = this.latest[slot]!;
    if (!(frame[0]! & FIRST_COPY) && latest.ticksLeft > 0 && beginAlike(frame, latest.frame, length - 1)) return false;
    for (let index = 0; index < length; index++) latest.frame[index] = frame[index]!;
    latest.source = source;
    latest.ticksLeft = TICKS_REMEMBERED;
    if (!this.timer.isRunning) this.timer.start(TICK_MS);
    return true;
  }

  reset(): void {
    for (const latest of this.latest) latest.ticksLeft = 0;
    this.timer.cancel();
  }

  private tick(): void {
    for (const latest of this.latest) if (latest.ticksLeft > 0) latest.ticksLeft--;
    if (this.latest.some(({ ticksLeft }) => ticksLeft > 0)) this.timer.start(TICK_MS);
  }
}
