import { computed, signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { AddressView } from '../../api/ets.ts';
import { formatGroupAddress, readGroupAddress } from '../../knx/address.ts';
import { api } from './api.ts';
import { connectionCount, onEvent } from './events.ts';
import { Resource } from './resource.ts';

/** The ETS catalogue can hold thousands of addresses, so it is fetched only once a picker needs it. */
const catalogue = new Resource(async () => (await api.get<{ addresses: AddressView[] }>('/addresses')).addresses);

/** While an import is previewed, pickers offer its addresses. */
export const previewAddresses = signal<readonly AddressView[] | undefined>(undefined);

const offered = computed(() => previewAddresses.value ?? catalogue.data);
const byAddress = computed(() => new Map(offered.value?.map((entry) => [readGroupAddress(entry.address), entry])));

let fetchedOnConnection: number | undefined;

onEvent('configuration', ({ part }) => {
  if (part === 'addresses' && fetchedOnConnection !== undefined) void catalogue.reload();
});

export function useAddresses(): readonly AddressView[] | undefined {
  const connection = connectionCount.value;
  useEffect(() => {
    if (fetchedOnConnection !== connection) void catalogue.reload();
    fetchedOnConnection = connection;
  }, [connection]);
  return offered.value;
}

export function findAddress(text: string): AddressView | undefined {
  return byAddress.value.get(readGroupAddress(text));
}

/** The three-level spelling, or undefined for what is no group address. */
export function normalizeAddress(text: string): string | undefined {
  const address = readGroupAddress(text);
  return address === undefined ? undefined : formatGroupAddress(address);
}
