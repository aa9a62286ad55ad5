import type { LinkHost, LinkTimer } from '../link.ts';

/** Several routers report one overload at nearly the same moment. */
const SAME_OVERLOAD_MS = 10;
const SPREAD_PER_OVERLOAD_MS = 50;
const MEMORY_PER_OVERLOAD_MS = 100;
const FORGET_ONE_MS = 5;

/** The silence that ROUTING_BUSY asks for. It grows with recent overloads, by chance, so senders resume apart. */
export class BusyPause {
  private readonly clock: LinkHost['clock'];
  private readonly timer: LinkTimer;
  private overloads = 0;
  private lastBusyAt = Number.NEGATIVE_INFINITY;
  private endsAt = 0;

  constructor(clock: LinkHost['clock'], onEnd: () => void) {
    this.clock = clock;
    this.timer = clock.timer(onEnd);
  }

  get isRunning(): boolean {
    return this.timer.isRunning;
  }

  /** Can lengthen the pause, and never shortens it. */
  extend(waitMs: number): void {
    const now = this.clock.monotonic();
    const forgettingMs = Math.max(now - this.endsAt - this.overloads * MEMORY_PER_OVERLOAD_MS, 0);
    this.overloads = Math.max(this.overloads - Math.floor(forgettingMs / FORGET_ONE_MS), 0);
    if (now - this.lastBusyAt > SAME_OVERLOAD_MS) this.overloads++;
    this.lastBusyAt = now;
    this.endsAt = Math.max(this.endsAt, now + waitMs + Math.random() * this.overloads * SPREAD_PER_OVERLOAD_MS);
    this.timer.start(this.endsAt - now);
  }

  cancel(): void {
    this.timer.cancel();
  }
}
