import { L_DATA_REQ, LONGEST_FRAME, writeGroupFrame } from '../../drivers/cemi.ts';
import type { Link, SendResult } from '../../drivers/link.ts';
import type { Payload } from '../knx/datapoint.ts';
import type { Clock, Timer } from '../time/clock.ts';
import type { SendOutcome } from './send-outcome.ts';
import type { GroupService } from './telegram.ts';

export const SEND_QUEUE_CAPACITY = 512;
/** How long a command waits for a link that is down. */
const LINK_WAIT_MS = 3000;
/** A blind that moves this long after the button was pressed is a surprise, not a service. */
const STALE_MS = 30_000;

export type SendDone = (outcome: SendOutcome) => void;

interface Waiting {
  readonly address: number;
  readonly service: GroupService;
  readonly payload: Payload;
  readonly done: SendDone;
  readonly chain: number;
  readonly since: number;
}

export interface SendQueueHooks {
  confirmed(frame: Uint8Array, length: number, source: number, chain: number): void;
  /** Nothing is in flight or waiting: the moment for a start-up read. */
  idle(): void;
  fault(error: unknown): void;
}

/** One frame in flight, the next as soon as the bus has confirmed it. Whatever fails is never sent later. */
export class SendQueue {
  readonly counters = { telegrams_sent: 0, sends_failed: 0, sends_refused: 0 };

  private readonly frame = new Uint8Array(LONGEST_FRAME);
  private readonly waiting: Waiting[] = [];
  private length = 0;
  private chain = 0;
  private inFlight: SendDone | undefined;
  /** Set while the link is connected. */
  private link: Link | undefined;
  private source = 0;
  private downSince = 0;
  private readonly expiry: Timer;
  private readonly clock: Clock;
  private readonly hooks: SendQueueHooks;

  constructor(clock: Clock, hooks: SendQueueHooks) {
    this.clock = clock;
    this.hooks = hooks;
    this.expiry = clock.timer(() => this.expire());
  }

  get isIdle(): boolean {
    return this.inFlight === undefined && this.waiting.length === 0;
  }

  get depth(): number {
    return this.waiting.length;
  }

  send(address: number, service: GroupService, payload: Payload, done: SendDone, chain: number): void {
    if (this.link !== undefined && this.inFlight === undefined && this.waiting.length === 0) {
      this.transmit(this.link, address, service, payload, done, chain);
    } else if (this.waiting.length >= SEND_QUEUE_CAPACITY) {
      this.counters.sends_refused++;
      setImmediate(() => this.report(done, 'queue_full'));
    } else {
      this.waiting.push({ address, service, payload, done, chain, since: this.clock.monotonic() });
      if (this.link === undefined && !this.expiry.isRunning) this.expiry.start(LINK_WAIT_MS);
    }
  }

  linkUp(link: Link): void {
    this.link = link;
    this.source = link.individualAddress;
    this.expiry.cancel();
    this.sendNext();
  }

  linkDown(): void {
    if (this.link === undefined) return;
    this.link = undefined;
    this.downSince = this.clock.monotonic();
    if (this.waiting.length > 0) this.expiry.start(LINK_WAIT_MS);
  }

  onSent(result: SendResult): void {
    const done = this.inFlight;
    if (done === undefined) return;
    // Still in flight here, so that what the listeners send waits and leaves `frame` alone.
    if (result === 'confirmed') {
      this.counters.telegrams_sent++;
      this.hooks.confirmed(this.frame, this.length, this.source, this.chain);
    }
    this.inFlight = undefined;
    // A frame that was in flight when the link fell may have reached the bus.
    this.report(done, result === 'link_down' ? 'unconfirmed' : result);
    this.sendNext();
  }

  /** For a change of bus and for shutdown: what was meant for one link must not reach another. */
  abandon(): void {
    this.expiry.cancel();
    for (const { done } of this.waiting.splice(0)) this.report(done, 'link_down');
  }

  private sendNext(): void {
    while (this.link !== undefined && this.inFlight === undefined) {
      const next = this.waiting.shift();
      if (next === undefined) {
        this.hooks.idle();
        return;
      }
      if (this.clock.monotonic() - next.since > STALE_MS) this.report(next.done, 'expired');
      else this.transmit(this.link, next.address, next.service, next.payload, next.done, next.chain);
    }
  }

  private transmit(
    link: Link,
    address: number,
    service: GroupService,
    payload: Payload,
    done: SendDone,
    chain: number,
  ): void {
    this.inFlight = done;
    this.chain = chain;
    this.length = writeGroupFrame(this.frame, L_DATA_REQ, address, service, payload);
    link.send(this.frame, this.length);
  }

  private expire(): void {
    for (let oldest = this.waiting[0]; oldest !== undefined; oldest = this.waiting[0]) {
      const leftMs = Math.max(oldest.since, this.downSince) + LINK_WAIT_MS - this.clock.monotonic();
      if (leftMs > 0) {
        this.expiry.start(leftMs);
        return;
      }
      this.waiting.shift();
      this.report(oldest.done, 'link_down');
    }
  }

  private report(done: SendDone, outcome: SendOutcome): void {
    if (outcome !== 'confirmed') this.counters.sends_failed++;
    try {
      done(outcome);
    } catch (error) {
      this.hooks.fault(error);
    }
  }
}
