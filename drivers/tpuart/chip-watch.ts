import type { TpUartTarget } from '../bus-url.ts';
import type { LinkHost, LinkTimer } from '../link.ts';
import { RESET_REQUEST, STATE_OVERHEATED, STATE_REQUEST, setAddressRequest } from './services.ts';

const ANSWER_TIMEOUT_MS = 500;
const RESET_TRIES = 3;
const IDLE_MS = 10_000;
const COOLING_MS = 1000;

export interface ChipWatchListener {
  write(request: Uint8Array): void;
  onReady(): void;
  onSilent(): void;
}

/** Brings the chip up with a reset and a state request, and checks on it when the line is idle. */
export class ChipWatch {
  /** Set by whoever reads from the chip. */
  hasHeard = false;
  private phase: 'off' | 'resetting' | 'asking' | 'cooling' | 'ready' = 'off';
  private resets = 0;
  private hasWarnedOfHeat = false;
  private readonly timer: LinkTimer;
  private readonly setUp: Uint8Array;
  private readonly log: LinkHost['log'];
  private readonly listener: ChipWatchListener;

  constructor(target: TpUartTarget, host: LinkHost, listener: ChipWatchListener) {
    this.setUp = Uint8Array.of(...setAddressRequest(target), ...STATE_REQUEST);
    this.log = host.log;
    this.listener = listener;
    this.timer = host.clock.timer(() => this.onDue());
  }

  get isReady(): boolean {
    return this.phase === 'ready';
  }

  reset(): void {
    if (this.resets++ < RESET_TRIES) this.request('resetting', RESET_REQUEST);
    else this.listener.onSilent();
  }

  stop(): void {
    this.phase = 'off';
    this.resets = 0;
    this.timer.cancel();
  }

  /** Asked for or not: the chip also restarts, and forgets its address, when the line's power dips. */
  receiveReset(): void {
    if (this.phase === 'asking') this.listener.write(this.setUp);
    else this.request('asking', this.setUp);
  }

  receiveState(state: number): void {
    if (this.phase === 'resetting') return;
    this.resets = 0;
    if (state & STATE_OVERHEATED) {
      if (!this.hasWarnedOfHeat) this.log.warn('The TP-UART chip is overheating, so telegrams are sent more slowly.');
      this.hasWarnedOfHeat = true;
      if (this.phase !== 'cooling') this.timer.start(COOLING_MS);
      this.phase = 'cooling';
    } else if (this.phase === 'asking') {
      this.becomeReady();
    }
  }

  private request(phase: 'resetting' | 'asking', bytes: Uint8Array): void {
    this.phase = phase;
    this.listener.write(bytes);
    this.timer.start(ANSWER_TIMEOUT_MS);
  }

  private becomeReady(): void {
    this.phase = 'ready';
    this.hasHeard = false;
    this.timer.start(IDLE_MS);
    this.listener.onReady();
  }

  private onDue(): void {
    if (this.phase === 'resetting' || this.phase === 'asking') this.reset();
    else if (this.phase === 'cooling' || this.hasHeard) this.becomeReady();
    else this.request('asking', STATE_REQUEST);
  }
}
