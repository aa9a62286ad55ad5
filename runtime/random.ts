import { randomBytes, randomUUID } from 'node:crypto';

export function randomUuid(): string {
  return randomUUID();
}

/** URL-safe text that cannot be guessed. */
export function randomSecret(bytes: number): string {
  return randomBytes(bytes).toString('base64url');
}
