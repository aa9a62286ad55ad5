import type { ServerResponse } from 'node:http';
import { RawReply } from './route.ts';

export const API_HEADERS = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' } as const;
const JSON_HEADERS = { ...API_HEADERS, 'Content-Type': 'application/json; charset=utf-8' } as const;

/** A slice takes about a millisecond on a desktop, and so a few on a Pi. */
const ITEMS_PER_SLICE = 25;

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  const body = Buffer.from(JSON.stringify(value));
  response.writeHead(status, { ...JSON_HEADERS, 'Content-Length': body.length }).end(body);
}

export function sendEnvelope(response: ServerResponse, code: number, data: unknown, message: string): void {
  sendJson(response, code, { code, data: data ?? null, message });
}

/** Resolves on a later turn of the event loop, once the client has taken what was written or has gone. */
export function whenWritable(response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const proceed = (): void => {
      response.off('drain', proceed).off('close', proceed);
      setImmediate(resolve);
    };
    if (response.writableNeedDrain) response.on('drain', proceed).on('close', proceed);
    else proceed();
  });
}

/** `{ [name]: […], total }` in the envelope, written in slices so that telegrams are handled in between. */
export function longList<Item>(name: string, items: readonly Item[], view: (item: Item) => unknown): unknown {
  if (items.length <= ITEMS_PER_SLICE) return { [name]: items.map(view), total: items.length };
  return new RawReply(async (response) => {
    response.writeHead(200, JSON_HEADERS).write(`{"code":200,"data":{"${name}":[`);
    for (let start = 0; start < items.length && !response.destroyed; start += ITEMS_PER_SLICE) {
      const slice = JSON.stringify(items.slice(start, start + ITEMS_PER_SLICE).map(view));
      response.write((start > 0 ? ',' : '') + slice.slice(1, -1));
      await whenWritable(response);
    }
    response.end(`],"total":${items.length}},"message":"ok"}`);
  });
}
