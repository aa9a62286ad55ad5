import { computed } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { formatGroupAddress, readGroupAddress } from '../../knx/address.ts';
import { api } from './api.ts';
import { connectionCount, onEvent } from './events.ts';
import { Resource } from './resource.ts';

export interface KnownAddress {
  address: string;
  name: string;
  dpt: string | null;
}

/** The ETS catalogue can hold thousands of addresses, so it is fetched only once a picker needs it. */
const catalogue = new Resource(async () => (await api.get<{ addresses: KnownAddress[] }>('/addresses')).addresses);
const byAddress = computed(() => new Map(catalogue.data?.map((entry) => [readGroupAddress(entry.address), entry])));

let fetchedOnConnection: number | undefined;

onEvent('configuration', ({ part }) => {
  if (part === 'addresses' && fetchedOnConnection !== undefined) void catalogue.reload();
});

export function useAddresses(): readonly KnownAddress[] | undefined {
  const connection = connectionCount.value;
  useEffect(() => {
    if (fetchedOnConnection !== connection) void catalogue.reload();
    fetchedOnConnection = connection;
  }, [connection]);
  return catalogue.data;
}

export function findAddress(text: string): KnownAddress | undefined {
  return byAddress.value.get(readGroupAddress(text));
}

/** The three-level spelling, or undefined for what is no group address. */
export function normalizeAddress(text: string): string | undefined {
  const address = readGroupAddress(text);
  return address === undefined ? undefined : formatGroupAddress(address);
}
