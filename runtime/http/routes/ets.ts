import * as v from 'valibot';
import type { EventData } from '../../api/system.ts';
import type { Catalogue } from '../../ets/catalogue.ts';
import { LONGEST_ADDRESS_NAME } from '../../ets/rows.ts';
import type { Log } from '../../log.ts';
import { datapointId, groupAddress, object, text } from '../../schema.ts';
import type { Signal } from '../../signal.ts';
import type { Store } from '../../store/store.ts';
import { type Route, route } from '../route.ts';

export interface EtsParts {
  store: Store;
  catalogue: Catalogue;
  devices: unknown;
  rooms: unknown;
  folder: string;
  log: Log;
  progress: Signal<EventData['import']>;
}

export function etsRoutes({ catalogue }: EtsParts): Route[] {
  return [
    route({
      method: 'GET',
      path: '/addresses',
      scope: 'read',
      summary: 'List the group addresses imported from ETS',
      handle() {
        const addresses = catalogue.all();
        return { addresses, total: addresses.length };
      },
    }),
    route({
      method: 'PUT',
      path: '/addresses',
      scope: 'admin',
      summary: 'Rename a group address or set its datapoint type; later imports keep the edit',
      body: object({
        address: groupAddress,
        name: v.nullish(text(LONGEST_ADDRESS_NAME, 1)),
        dpt: v.nullish(datapointId),
      }),
      changesConfiguration: true,
      handle: ({ body }) => catalogue.edit(body),
    }),
  ];
}
