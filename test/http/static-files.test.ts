import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type IncomingMessage, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { after, test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { serveStatic } from '../../runtime/http/static-files.ts';

const server = createServer(serveStatic).listen(0, '127.0.0.1');
await once(server, 'listening');
after(() => server.close());

/** The path goes out as written, where a URL would have been tidied. */
async function get(path: string, headers = {}, method = 'GET') {
  const { port } = server.address() as AddressInfo;
  const sent = request({ host: '127.0.0.1', port, path, headers, method, agent: false }).end();
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
}

test('the page is never cached, and allows nothing inline or from another host', async () => {
  const { headers } = await get('/?from=bookmark');
  assert.equal(headers['content-type'], 'text/html; charset=utf-8');
  assert.equal(headers['cache-control'], 'no-cache');
  assert.match(String(headers['content-security-policy']), /^default-src 'none';.*frame-ancestors 'none'/);
  assert.doesNotMatch(String(headers['content-security-policy']), /unsafe|\*|https?:/);
});

test('everything that the page links is served, the same whether compressed or not', async () => {
  const paths = [...(await get('/')).body.toString().matchAll(/(?:src|href)="(.+?)"/g)].map((match) => match[1]);
  assert.ok(paths.length >= 3);
  for (const path of paths) {
    const [plain, packed] = await Promise.all([get(path), get(path, { 'Accept-Encoding': 'gzip, deflate' })]);
    assert.deepEqual([plain.status, plain.headers['content-encoding']], [200, undefined]);
    assert.deepEqual(gunzipSync(packed.body), plain.body);
    assert.equal(packed.headers['cache-control']!.includes('immutable'), path.startsWith('/assets/'));
  }
});

test('a client that refuses gzip gets none, and HEAD gets the length alone', async () => {
  const plain = await get('/', { 'Accept-Encoding': 'gzip;q=0, br' });
  assert.match(plain.body.toString(), /^<!doctype/);
  const head = await get('/', {}, 'HEAD');
  assert.deepEqual([head.body.length, Number(head.headers['content-length'])], [0, plain.body.length]);
  assert.equal((await get('/', {}, 'POST')).status, 405);
});

test('no path reaches a file outside the page', async () => {
  const outside = [
    '/../program.js',
    '/assets/../../program.js',
    '/%2e%2e/program.js',
    '/..\\program.js',
    '/program.js',
  ];
  for (const path of [...outside, '/assets', '/assets/', '/index.html%00', `/${'a'.repeat(300)}.js`]) {
    assert.equal((await get(path)).status, 404, path);
  }
});
