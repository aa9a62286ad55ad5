import type { Backups } from '../../backup/backups.ts';
import { API_HEADERS } from '../replies.ts';
import { RawReply, type Route, route } from '../route.ts';

const ENVELOPE_HEAD = Buffer.from('{"code":200,"message":"ok","data":');
const ENVELOPE_TAIL = Buffer.from('}');

export function backupRoutes(backups: Backups): Route[] {
  return [
    route({
      method: 'GET',
      path: '/system/backup',
      scope: 'admin',
      summary: 'The whole configuration as versioned JSON, with the passwords that settings and workflows use',
      async handle() {
        const pieces = [ENVELOPE_HEAD, ...(await backups.make()), ENVELOPE_TAIL];
        return new RawReply((response) => {
          response.writeHead(200, {
            ...API_HEADERS,
            'Content-Type': 'application/json; charset=utf-8',
            'Content-Length': pieces.reduce((sum, piece) => sum + piece.length, 0),
          });
          for (const piece of pieces) response.write(piece);
          response.end();
        });
      },
    }),
    route({
      method: 'POST',
      path: '/system/restore',
      scope: 'admin',
      summary: 'Replace the whole configuration with a backup of up to 64 MiB; tokens and the password stay',
      upload: 'application/json',
      handle: async ({ request }) => ({
        restored: await backups.restore(request.iterator({ destroyOnReturn: false })),
      }),
    }),
  ];
}
