import { remembered } from '../browser/remembered.ts';

/** Null while signed out. */
export const sessionToken = remembered('token');

export function authorization(): Record<string, string> {
  const token = sessionToken.peek();
  return token === null ? {} : { Authorization: `Bearer ${token}` };
}
