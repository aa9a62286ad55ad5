import { Signal } from '../signal.ts';

export interface Message {
  readonly topic: string;
  readonly payload: string;
  /** The broker had stored it, and hands it over because we have just subscribed. It is not news. */
  readonly isStored: boolean;
}

/** Joins mqtt_message triggers to the bridge. The triggers stay subscribed while the bridge is off or restarts. */
export class MessageFeed {
  readonly filtersChanged = new Signal();
  private readonly byFilter = new Map<string, Signal<Message>>();

  filters(): string[] {
    return [...this.byFilter.keys()];
  }

  /** Returns the way to stop listening. */
  subscribe(filter: string, listener: (message: Message) => void): () => void {
    const signal = this.byFilter.get(filter) ?? new Signal<Message>();
    const stop = signal.listen(listener);
    this.byFilter.set(filter, signal);
    this.filtersChanged.emit();
    return () => {
      stop();
      if (signal.hasListeners || this.byFilter.get(filter) !== signal) return;
      this.byFilter.delete(filter);
      this.filtersChanged.emit();
    };
  }

  deliver(filter: string, message: Message): void {
    this.byFilter.get(filter)?.emit(message);
  }
}
