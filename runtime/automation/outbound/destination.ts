import { isIP } from 'node:net';
import type { Inspection } from '../language/field.ts';

export interface BrokerAddress {
  readonly host: string;
  readonly port: number;
  readonly usesTls: boolean;
  readonly username: string;
  readonly password: string;
}

const PRIVATE_IPV4 = /^(?:10|127|192\.168|169\.254|172\.(?:1[6-9]|2\d|3[01]))\./;
const PRIVATE_IPV6 = /^(?:::1$|f[cd][0-9a-f]{2}:|fe[89ab][0-9a-f]:)/i;
const LOCAL_NAME = /^[^.]+$|\.(?:local|localhost|lan|home|internal|home\.arpa|fritz\.box)\.?$/i;
const BROKER_SCHEMES = new Map([
  ['tcp:', false],
  ['mqtt:', false],
  ['ssl:', true],
  ['tls:', true],
  ['mqtts:', true],
]);

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}

export function readHttpUrl(text: string): URL | undefined {
  return /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}

export function readBrokerUri(text: string): BrokerAddress | undefined {
  try {
    const { protocol, hostname, port, username, password } = new URL(text);
    const usesTls = BROKER_SCHEMES.get(protocol);
    if (usesTls === undefined || !isHost(withoutBrackets(hostname))) return undefined;
    return {
      host: withoutBrackets(hostname),
      port: Number(port) || (usesTls ? 8883 : 1883),
      usesTls,
      username: decodeURIComponent(username),
      password: decodeURIComponent(password),
    };
  } catch {
    return undefined;
  }
}

function isHost(host: string): boolean {
  return isIP(host) !== 0 || /^[\p{L}\p{N}_.-]+$/u.test(host);
}

export function checkHost(host: string, path: string, inspection: Inspection): void {
  if (!isHost(host)) inspection.invalid(path, 'a host name or an IP address, without a port');
}

/** Goes by the spelling alone: validation makes no lookups. */
export function warnIfOffLan(host: string, path: string, inspection: Inspection): void {
  const bare = withoutBrackets(host);
  const local = { 4: PRIVATE_IPV4, 6: PRIVATE_IPV6 }[isIP(bare)] ?? LOCAL_NAME;
  if (!local.test(bare)) inspection.warn('off_lan_destination', path, `it sends to ${bare}, which is not on the LAN`);
}

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was closed early',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ENOTFOUND: 'the name is not known',
  EAI_AGAIN: 'the name could not be looked up',
};

/** Names the server and the cause, and nothing of a path or a login. */
export function describeFailure(server: string, error: unknown): Error {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const known = Object.keys(CAUSES).find((name) => code === name || message.includes(name));
  return new Error(`${server}: ${known ? CAUSES[known] : message || code}`);
}
