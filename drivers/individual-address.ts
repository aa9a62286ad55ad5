import type { LinkHost } from './link.ts';

export function individualAddressText(address: number): string {
  return [address >> 12, (address >> 8) & 15, address & 255].join('.');
}

/** For media where we choose our own address, and so may have chosen another device's. */
export function warnOfAddressClash(host: LinkHost, address: number): void {
  host.log.warn(
    `Another device uses our individual address ${individualAddressText(address)}. Choose a free one with ?address= in the bus URL.`,
  );
}
