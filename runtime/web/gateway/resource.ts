import { batch, signal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { messageOf } from './api.ts';
import { connectionCount } from './events.ts';

/** Something fetched from the gateway. A component that reads `data` or `error` redraws when they change. */
export class Resource<Data> {
  readonly #fetch: () => Promise<Data>;
  readonly #data = signal<Data | undefined>(undefined);
  readonly #error = signal<string | undefined>(undefined);
  #running: Promise<void> | undefined;
  #queued: Promise<void> | undefined;
  #saving: Promise<unknown> | undefined;

  constructor(fetch: () => Promise<Data>) {
    this.#fetch = fetch;
  }

  /** Stays as it was while a reload runs, and when one fails. */
  get data(): Data | undefined {
    return this.#data.value;
  }

  set data(data: Data | undefined) {
    this.#data.value = data;
  }

  get error(): string | undefined {
    return this.#error.value;
  }

  /** Settles once data from after the call is in. A burst of calls costs two requests, and answers keep their order. */
  readonly reload = (): Promise<void> => {
    if (!this.#running) {
      this.#running = this.#load().finally(() => {
        this.#running = undefined;
      });
      return this.#running;
    }
    this.#queued ??= this.#running.then(() => {
      this.#queued = undefined;
      return this.reload();
    });
    return this.#queued;
  };

  /** Shows `expected` at once, saves in turn with other changes, and then shows whatever the gateway has. */
  async change(expected: Data, save: () => Promise<unknown>): Promise<void> {
    this.#data.value = expected;
    const saving = (this.#saving ?? Promise.resolve()).then(save, save);
    this.#saving = saving;
    try {
      await saving;
    } finally {
      if (this.#saving === saving) this.#saving = undefined;
      await this.reload();
    }
  }

  async #load(): Promise<void> {
    try {
      const data = await this.#fetch();
      batch(() => {
        if (!this.#saving) this.#data.value = data;
        this.#error.value = undefined;
      });
    } catch (error) {
      this.#error.value = messageOf(error);
    }
  }
}

/** Fetches when the component appears, afresh when `inputs` change, and again when a lost gateway comes back. */
export function useResource<Data>(fetch: () => Promise<Data>, inputs: readonly unknown[] = []): Resource<Data> {
  const resource = useMemo(() => new Resource(fetch), [...inputs]);
  useEffect(() => connectionCount.subscribe(() => void resource.reload()), [resource]);
  return resource;
}
