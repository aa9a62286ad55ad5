/** A one-shot timer that is made once and started many times. */
export interface Timer {
  /** Replaces any earlier deadline. Waits of any length are allowed. */
  start(ms: number): void;
  cancel(): void;
  readonly isRunning: boolean;
}

export interface Clock {
  /** Wall time in ms since 1970. It can jump, most of all soon after boot. */
  now(): number;
  /** Milliseconds that only ever count up. Timers follow this scale. */
  monotonic(): number;
  timer(onDue: () => void): Timer;
}

/** Node fires a longer timeout at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

class SystemTimer implements Timer {
  isRunning = false;
  private timeout: NodeJS.Timeout | undefined;
  private timeoutMs = 0;
  private remainingMs = 0;
  private readonly onDue: () => void;

  constructor(onDue: () => void) {
    this.onDue = onDue;
  }

  start(ms: number): void {
    const legMs = Math.min(Math.max(Math.ceil(ms), 0), LONGEST_TIMEOUT_MS);
    this.remainingMs = legMs === LONGEST_TIMEOUT_MS ? ms - legMs : 0;
    this.isRunning = true;
    if (this.timeout !== undefined && legMs === this.timeoutMs) {
      this.timeout.refresh();
      return;
    }
    clearTimeout(this.timeout);
    this.timeoutMs = legMs;
    this.timeout = setTimeout(this.expire, legMs);
  }

  cancel(): void {
    clearTimeout(this.timeout);
    this.timeout = undefined;
    this.isRunning = false;
  }

  private readonly expire = (): void => {
    if (this.remainingMs > 0) {
      this.start(this.remainingMs);
      return;
    }
    this.isRunning = false;
    this.onDue();
  };
}

export const systemClock: Clock = {
  now: Date.now,
  monotonic: (): number => process.uptime() * 1000,
  timer: (onDue: () => void): Timer => new SystemTimer(onDue),
};

/** RFC 3339 in UTC, as every timestamp of the API is written. */
export function timestamp(ms: number): string {
  return new Date(ms).toISOString();
}
