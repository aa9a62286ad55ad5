/** One way onto the bus. Every medium speaks cEMI to the layer above. */
export interface Link {
  /** The individual address that our telegrams carry; 0 while it is not known. */
  readonly individualAddress: number;
  /** Running totals in snake_case, shown by the status route and the metrics. */
  readonly counters: Readonly<Record<string, number>>;
  /** Connects, and reconnects for ever. */
  start(listener: LinkListener): void;
  /**
   * Sends one cEMI L_Data.req. The link copies the bytes and fills in the source address. Exactly one `onSent`
   * follows, never from inside this call, and the caller sends nothing more until then.
   */
  send(frame: Uint8Array, length: number): void;
  /** Frees the tunnel or the port. A frame in flight ends as `link_down`; after that the listener hears nothing. */
  stop(): Promise<void>;
}

export type LinkState = 'connecting' | 'connected' | 'disconnected';

/** `rejected` is a negative confirmation, `unconfirmed` a missing one. */
export type SendResult = 'confirmed' | 'rejected' | 'unconfirmed' | 'link_down';

export interface LinkListener {
  /** A cEMI frame from another device, never an echo of ours. It is unchecked, and valid only during the call. */
  onFrame(bytes: Uint8Array, start: number, end: number): void;
  /** Whether anything here uses a group address, for a medium that acknowledges frames itself. Hot path. */
  listensTo?(address: number): boolean;
  /** The next frame may be sent from inside this call. When a send takes the link down, `onState` comes first. */
  onSent(result: SendResult): void;
  /** `reason` is a sentence for the user, and empty when connected. */
  onState(state: LinkState, reason: string): void;
}

export interface LinkTimer {
  start(ms: number): void;
  cancel(): void;
  readonly isRunning: boolean;
}

/** What a driver needs from the process around it. */
export interface LinkHost {
  readonly clock: { monotonic(): number; timer(onDue: () => void): LinkTimer };
  readonly log: { debug(message: string): void; warn(message: string): void };
}
