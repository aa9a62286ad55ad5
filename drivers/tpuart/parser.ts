import type { LinkHost, LinkTimer } from '../link.ts';
import { ADDRESSED_AFTER, checksum, LONGEST_LINE_FRAME, lineFrameLength, startsFrame } from './line-frame.ts';
import { SYSTEM_STATE_INDICATION } from './services.ts';

/** Far above the chip's own gap of 2.5 ms, which USB adapters and the scheduler hide or stretch. */
const QUIET_MS = 50;
/** After a stall of this process a timer fires before the waiting bytes are read, so one quiet spell proves nothing. */
const QUIET_SPELLS = 2;

/** Frames start at index 0, and are valid only during the call. */
export interface ParserListener {
  onLineFrame(frame: Uint8Array, length: number): void;
  /** Once for a frame whose destination is known while the rest of it is still on the line. */
  onFrameUnderWay(beginning: Uint8Array): void;
  onService(byte: number): void;
  onDamagedFrame(): void;
}

/** Splits the chip's bytes into frames and services, by length and checksum, without allocating. */
export class TpUartParser {
  private readonly pending = new Uint8Array(LONGEST_LINE_FRAME);
  private filled = 0;
  /** How many pending bytes belonged to a damaged frame. A whole frame may hide among them, but no service. */
  private suspect = 0;
  private wasAnnounced = false;
  private expectsSystemState = false;
  private quietSpells = 0;
  private readonly quietTimer: LinkTimer;
  private readonly listener: ParserListener;

  constructor(clock: LinkHost['clock'], listener: ParserListener) {
    this.listener = listener;
    this.quietTimer = clock.timer(() => this.checkQuiet());
  }

  push(chunk: Uint8Array, size: number): void {
    for (let index = 0; index < size; index++) {
      this.pending[this.filled++] = chunk[index]!;
      this.takeWhatIsWhole();
    }
    if (this.filled === 0) return;
    if (this.filled >= ADDRESSED_AFTER && !this.wasAnnounced && this.suspect === 0) {
      this.wasAnnounced = true;
      this.listener.onFrameUnderWay(this.pending);
    }
    this.quietSpells = -1;
    if (!this.quietTimer.isRunning) this.quietTimer.start(QUIET_MS);
  }

  reset(): void {
    this.filled = this.suspect = 0;
    this.wasAnnounced = this.expectsSystemState = false;
    this.quietTimer.cancel();
  }

  private takeWhatIsWhole(): void {
    const { pending } = this;
    while (this.filled > 0) {
      const first = pending[0]!;
      if (!startsFrame(first)) {
        const isService = this.suspect === 0 && !this.expectsSystemState;
        this.drop(1);
        this.expectsSystemState = isService && first === SYSTEM_STATE_INDICATION;
        if (isService) this.listener.onService(first);
        continue;
      }
      const length = lineFrameLength(pending, this.filled);
      if (length === 0 || length > this.filled) return;
      if (checksum(pending, length) === 0) {
        this.listener.onLineFrame(pending, length);
        this.suspect = 0;
        this.drop(length);
      } else {
        this.abandonFrame(length);
      }
    }
  }

  /** Drops only the first byte: a frame that was cut short has swallowed the start of the next. */
  private abandonFrame(length: number): void {
    if (this.suspect === 0) this.listener.onDamagedFrame();
    this.suspect = Math.max(this.suspect, length);
    this.drop(1);
  }

  private drop(count: number): void {
    // The listener may have reset us meanwhile.
    if (count < this.filled) this.pending.copyWithin(0, count, this.filled);
    this.filled = Math.max(this.filled - count, 0);
    this.suspect = Math.max(this.suspect - count, 0);
    this.wasAnnounced = this.expectsSystemState = false;
  }

  private checkQuiet(): void {
    if (this.filled === 0) return;
    if (++this.quietSpells < QUIET_SPELLS) {
      this.quietTimer.start(QUIET_MS);
      return;
    }
    while (this.filled > 0) {
      this.abandonFrame(this.filled);
      this.takeWhatIsWhole();
    }
  }
}
