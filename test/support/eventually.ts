import { setTimeout as pause } from 'node:timers/promises';

/** Waits for something that another process or a socket brings about. A probe that throws is asked again. */
export async function eventually<T>(probe: () => T | Promise<T>, what: string, seconds = 20): Promise<NonNullable<T>> {
  const deadline = Date.now() + seconds * 1000;
  let cause: unknown;
  do {
    try {
      const found = await probe();
      if (found) return found;
    } catch (error) {
      cause = error;
    }
    await pause(10);
  } while (Date.now() < deadline);
  throw new Error(`not within ${seconds} s: ${what}`, { cause });
}
