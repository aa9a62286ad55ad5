import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { TestContext } from 'node:test';
import type { ApiClient } from '../support/api-client.ts';
import { eventually } from '../support/eventually.ts';
import { executions } from './flows.ts';

export interface Seen {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
}

/** A server on loopback that records what it is sent. */
export async function startSink(
  t: TestContext,
  answer = (response: ServerResponse, _seen: Seen): unknown => response.end(),
) {
  const seen: Seen[] = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    seen.push({ method: request.method!, url: request.url!, headers: request.headers, body });
    answer(response, seen.at(-1)!);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close().closeAllConnections();
  t.after(close);
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}`, port, seen, close };
}

/** The newest execution, once it has ended. */
export function ended(api: ApiClient) {
  return eventually(async () => (await executions(api)).slice(0, 1).find((run) => run.finished_at), 'the run ends');
}
