import { createHash, randomBytes, randomUUID } from 'node:crypto';

export function randomUuid(): string {
  return randomUUID();
}

/** URL-safe text that cannot be guessed. */
export function randomSecret(bytes: number): string {
  return randomBytes(bytes).toString('base64url');
}

/** What is stored in place of a random secret. Such a secret needs no salt and no slow hash. */
export function fingerprint(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
