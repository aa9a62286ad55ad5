import { networkInterfaces } from 'node:os';

export interface LocalNetwork {
  readonly name: string;
  readonly address: string;
  readonly isLoopback: boolean;
}

/** This machine's IPv4 addresses on interfaces that are up. */
export function localNetworks(): LocalNetwork[] {
  return Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) =>
    addresses
      .filter(({ family }) => family === 'IPv4')
      .map(({ address, internal }) => ({ name, address, isLoopback: internal })),
  );
}
