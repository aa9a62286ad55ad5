import type { Session } from '../../api/access.ts';
import { remembered } from '../browser/remembered.ts';

/** Null while signed out. */
export const sessionToken = remembered('token');

export function authorization(): Record<string, string> {
  const token = sessionToken.peek();
  return token === null ? {} : { Authorization: `Bearer ${token}` };
}

let renewal: Promise<unknown> = Promise.resolve();

/** For a request that ends this session and answers with the next. Refusals in between sign nobody out. */
export async function renewSession(request: Promise<Session>): Promise<void> {
  renewal = request.catch(() => undefined);
  sessionToken.value = (await request).token;
}

/** Signs out because the gateway refused `token`, unless another has taken its place. */
export async function endSession(token: string | null): Promise<void> {
  await renewal;
  if (sessionToken.peek() === token) sessionToken.value = null;
}
