import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { brokerName, brokerOptions } from '../../runtime/mqtt/broker-options.ts';
import { scratchFolder } from '../support/scratch.ts';

const settings = (values: Record<string, unknown>): any => ({ get: (key) => values[key.replace('mqtt.', '')] ?? null });

test('credentials come from the settings or else from the URL, and stay out of the name', () => {
  const url = 'mqtt://me:p%40ss@[::1]:1884';
  const { hostname, port, username, password } = brokerOptions(settings({ url }));
  assert.deepEqual([hostname, port, username, password], ['::1', 1884, 'me', 'p@ss']);
  assert.equal(brokerOptions(settings({ url, password: 'other' })).password, 'other');
  assert.equal(brokerOptions(settings({ url: 'mqtt://me:100%@localhost' })).password, '100%');
  assert.equal(brokerName(settings({ url })), 'mqtt://[::1]:1884');
});

test('settings that cannot work are named', () => {
  const url = 'mqtts://localhost';
  const file = join(scratchFolder(), 'ca.der');
  assert.throws(() => brokerOptions(settings({ url, password: 'x' })), /mqtt.password is set without mqtt.username/);
  assert.throws(() => brokerOptions(settings({ url, ca_file: file })), /mqtt.ca_file cannot be read: ENOENT/);
  writeFileSync(file, Buffer.of(0x30, 0x82));
  assert.throws(() => brokerOptions(settings({ url, ca_file: file })), /no certificate in PEM form/);
});
