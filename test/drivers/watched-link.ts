import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import { fieldsOffset } from '../../drivers/cemi.ts';
import type { Link, LinkHost, LinkState, SendResult } from '../../drivers/link.ts';
import { eventually } from '../support/eventually.ts';
import {
  type GroupTelegram,
  groupFrame,
  type Payload,
  readGroupFrame,
  type Service,
} from '../support/fake-interface-frames.ts';
import { ManualClock } from '../support/manual-clock.ts';

export function request(address: string, payload: Payload, service: Service = 'write') {
  return groupFrame(address, payload, service, 0).fill(0x11, 0, 1);
}

/** A link on a manual clock, with a listener that writes everything down. It stops with the test. */
export class WatchedLink {
  readonly clock = new ManualClock();
  readonly warnings: string[] = [];
  readonly frames: Buffer[] = [];
  /** States and send results, in the order they came. */
  readonly events: (LinkState | SendResult)[] = [];
  readonly usedAddresses = new Set<number>();
  state: LinkState | undefined;
  reason = '';
  link!: Link;
  onFrame: () => void = () => {};
  onSent: (result: SendResult) => void = () => {};

  static async start(t: TestContext, open: (host: LinkHost) => Link | Promise<Link>) {
    const watched = new WatchedLink();
    const log = { debug() {}, warn: (message: string) => void watched.warnings.push(message) };
    watched.link = await open({ clock: watched.clock, log });
    t.after(async () => void (await Promise.all([watched.link.stop(), watched.clock.advance(1000)])));
    watched.link.start({
      listensTo: (address) => watched.usedAddresses.has(address),
      onFrame(bytes, start, end) {
        watched.frames.push(Buffer.from(bytes.subarray(start, end)));
        watched.onFrame();
      },
      onSent(result) {
        watched.events.push(result);
        watched.onSent(result);
      },
      onState(state, reason) {
        watched.events.push(state);
        Object.assign(watched, { state, reason });
      },
    });
    return watched;
  }

  get telegrams(): GroupTelegram[] {
    return this.frames.filter((frame) => fieldsOffset(frame, 0, frame.length) >= 0).map(readGroupFrame);
  }

  get addresses() {
    return this.telegrams.map(({ address }) => address);
  }

  send(address: string, payload: Payload = 1, service: Service = 'write') {
    const frame = request(address, payload, service);
    const eventsBefore = this.events.length;
    const result = new Promise<SendResult>((resolve) => {
      this.onSent = resolve;
    });
    this.link.send(frame, frame.length);
    assert.equal(this.events.length, eventsBefore, 'the listener was called from inside send');
    frame.fill(0xff);
    return result;
  }

  /** Waits with the clock standing still. */
  async reaches(state: LinkState) {
    await eventually(() => this.state === state, `the link is ${state}`);
    return this;
  }

  hears(address: string) {
    return eventually(() => this.addresses.includes(address), `a telegram to ${address} is heard`);
  }

  /** Waits with the clock running. */
  runUntil(probe: () => unknown, stepMs = 100) {
    return eventually(async () => {
      if (probe()) return true;
      await this.clock.advance(stepMs);
      return probe();
    }, probe.toString());
  }
}
