import type { IncomingMessage } from 'node:http';
import * as v from 'valibot';
import type { ApplyRequest } from '../../api/ets.ts';
import type { EventData } from '../../api/system.ts';
import { MOST_DEVICES } from '../../devices/device-plan.ts';
import type { FileReader } from '../../ets/file-reader.ts';
import type { Importer, ImporterParts } from '../../ets/importer.ts';
import { LARGEST_APPLY_BODY } from '../../ets/limits.ts';
import { addressEntries, draftEntries, LONGEST_ADDRESS_NAME } from '../../ets/rows.ts';
import { datapointId, flag, groupAddress, list, object, queryFlag, type Schema, text } from '../../schema.ts';
import type { Signal } from '../../signal.ts';
import { type Route, route } from '../route.ts';

export interface EtsParts extends ImporterParts {
  /** The data folder, where uploads wait to be read. */
  folder: string;
  progress: Signal<EventData['import']>;
}

const ALL_ADDRESSES = 65_535;

const edits = v.partial(object({ ...draftEntries, room: v.nullable(draftEntries.room.wrapped) }));

const applyRequest: Schema<ApplyRequest> = object({
  group_addresses: v.optional(list(object(addressEntries), ALL_ADDRESSES), []),
  devices: v.optional(
    list(object({ ...draftEntries, include: v.optional(flag), edits: v.optional(edits) }), MOST_DEVICES),
    [],
  ),
  remove_missing: v.optional(flag),
});

/** A header has no agreed encoding: browsers must percent-encode, curl sends UTF-8, and Python sends Latin-1. */
function passwordsOf(request: IncomingMessage, inQuery: string | undefined): string[] {
  if (inQuery) return [inQuery];
  const header = String(request.headers['x-project-password'] ?? '');
  const unescaped = header.replace(/%([\da-f]{2})/gi, (_escape, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  const asUtf8 = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();
  return [...new Set([asUtf8(unescaped), asUtf8(header), header])].filter(Boolean);
}

export function etsRoutes(parts: EtsParts): Route[] {
  const { catalogue, folder, progress } = parts;
  const report = (stage: string, fraction: number): void => progress.emit({ stage, fraction });
  let reader: Promise<FileReader> | undefined;
  const loadReader = (): Promise<FileReader> => {
    reader ??= import('../../ets/file-reader.ts').then(({ FileReader }) => new FileReader(folder, report));
    return reader;
  };
  const loadImporter = async (): Promise<Importer> => new (await import('../../ets/importer.ts')).Importer(parts);

  return [
    route({
      method: 'POST',
      path: '/ets/import',
      scope: 'admin',
      summary: 'Read an ETS project or group address export, propose devices, and store them unless dry_run is true',
      query: object({
        dry_run: v.optional(queryFlag, 'false'),
        remove_missing: v.optional(queryFlag, 'false'),
        password: v.optional(text(1024)),
        encoding: v.optional(text(32, 1)),
      }),
      upload: 'application/octet-stream',
      async handle({ request, query, inTurn }) {
        const options = { passwords: passwordsOf(request, query.password), encoding: query.encoding };
        try {
          const reading = await (await loadReader()).read(request, options);
          const importer = await loadImporter();
          report('house', 0);
          return await inTurn(() =>
            importer.importReading(reading, { dryRun: query.dry_run, removeMissing: query.remove_missing }),
          );
        } finally {
          report('done', 1);
        }
      },
    }),
    route({
      method: 'POST',
      path: '/ets/apply',
      scope: 'admin',
      summary: 'Store the preview of an import, with adjustments, in one transaction',
      body: applyRequest,
      bodyLimit: LARGEST_APPLY_BODY,
      changesConfiguration: true,
      handle: async ({ body }) => (await loadImporter()).apply(body),
    }),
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
