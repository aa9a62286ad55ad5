import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { test } from 'node:test';
import { GatewayProcess } from '../support/gateway-process.ts';
import { scratchFolder } from '../support/scratch.ts';

test('with a certificate configured, the API answers over HTTPS too', async (t) => {
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(scratchFolder(), name)) as [string, string];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'ignore' });
  const env = { YCZNWL_HTTPS_CERT: cert, YCZNWL_HTTPS_KEY: key, YCZNWL_HTTPS_LISTEN: '127.0.0.1:0' };
  const gateway = await GatewayProcess.start(t, { env });

  const url = /https:\S+/.exec(gateway.output)![0];
  const options = { ca: readFileSync(cert), headers: { Authorization: `Bearer ${gateway.token}` }, agent: false };
  const [response] = await once(get(`${url}/api/v1/devices`, options), 'response');
  assert.equal(JSON.parse((await response.toArray()).join('')).data.total, 0);
  await gateway.ok('GET', '/devices');
});
