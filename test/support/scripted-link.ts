import {
  GROUP_READ,
  GROUP_RESPONSE,
  GROUP_WRITE,
  L_DATA_IND,
  LONGEST_FRAME,
  writeGroupFrame,
} from '../../drivers/cemi.ts';
import type { Link, LinkListener, SendResult } from '../../drivers/link.ts';
import { formatGroupAddress, parseGroupAddress } from '../../runtime/knx/address.ts';

const SERVICES = { read: GROUP_READ, response: GROUP_RESPONSE, write: GROUP_WRITE } as const;
export type ServiceName = keyof typeof SERVICES;

/** A number rides in the APCI byte; a list is the bytes that follow it. */
export type WirePayload = number | number[];

/** An L_Data.ind from the device 1.1.5. */
export function indication(address: string, payload: WirePayload, service: ServiceName = 'write') {
  const frame = Buffer.alloc(LONGEST_FRAME);
  const bytes = typeof payload === 'number' ? payload : Uint8Array.from(payload);
  const length = writeGroupFrame(frame, L_DATA_IND, parseGroupAddress(address), SERVICES[service], bytes);
  frame.writeUInt16BE(0x1105, 4);
  return frame.subarray(0, length);
}

/** A link whose other end is the test. It confirms each frame in a microtask unless told otherwise. */
export class ScriptedLink implements Link {
  readonly individualAddress = 0x11fa;
  readonly counters = {};
  /** Writes and responses, in order. */
  readonly sent: { address: string; service: ServiceName; payload: WirePayload }[] = [];
  readonly reads: string[] = [];
  /** What the bus answers to a read. */
  readonly values = new Map<string, WirePayload>();
  /** How a send to an address ends, where it is not confirmed. */
  readonly results = new Map<string, SendResult>();
  /** While true, a frame stays in flight until `confirm`. */
  holdsConfirmations = false;

  private listener: LinkListener | undefined;
  private inFlight: (() => void) | undefined;

  start(listener: LinkListener) {
    this.listener = listener;
    this.up();
  }

  send(frame: Uint8Array, length: number) {
    if (this.inFlight) throw new Error('a second frame was sent while one is in flight');
    const address = formatGroupAddress((frame[6]! << 8) | frame[7]!);
    const service = frame[10]! & 0xc0;
    const payload = length === 11 ? frame[10]! & 0x3f : [...frame.subarray(11, length)];
    if (service === GROUP_READ) this.reads.push(address);
    else this.sent.push({ address, service: service === GROUP_WRITE ? 'write' : 'response', payload });
    this.inFlight = () => {
      this.listener?.onSent(this.results.get(address) ?? 'confirmed');
      const answer = service === GROUP_READ ? this.values.get(address) : undefined;
      if (answer !== undefined) this.receive(address, answer, 'response');
    };
    if (!this.holdsConfirmations) queueMicrotask(() => this.confirm());
  }

  confirm() {
    const { inFlight } = this;
    this.inFlight = undefined;
    inFlight?.();
  }

  async stop() {
    this.failInFlight();
    this.listener = undefined;
  }

  /** Another device speaks. The gateway has reacted by the time this returns. */
  receive(address: string, payload: WirePayload, service: ServiceName = 'write') {
    this.receiveFrame(indication(address, payload, service));
  }

  receiveFrame(frame: Uint8Array) {
    this.listener?.onFrame(frame, 0, frame.length);
  }

  /** What was sent since the last call, as [address, payload]. */
  take() {
    return this.sent.splice(0).map(({ address, payload }) => [address, payload]);
  }

  up() {
    this.listener?.onState('connected', '');
  }

  down() {
    this.listener?.onState('disconnected', 'The cable is out.');
    this.failInFlight();
  }

  private failInFlight() {
    if (!this.inFlight) return;
    this.inFlight = undefined;
    this.listener?.onSent('link_down');
  }
}
