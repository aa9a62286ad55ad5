import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Identity } from '../../runtime/mdns/identity.ts';

const lanAt = (address) => ({ name: 'eth0', addresses: [{ address, netmask: '255.255.255.0' }] });
const here = lanAt('192.0.2.9');
const there = lanAt('192.0.2.10');
const own = new Set(['192.0.2.9']);
const identity = new Identity('ycznwl', 1, 80);

test("the records name the service and only this LAN's address", () => {
  const records = identity.records(here);
  assert.deepEqual(
    records.map(({ type, name, flush }) => `${type} ${name}${flush ? ' unique' : ''}`),
    [
      'PTR _http._tcp.local',
      'SRV ycznwl._http._tcp.local unique',
      'TXT ycznwl._http._tcp.local unique',
      'PTR _services._dns-sd._udp.local',
      'A ycznwl.local unique',
    ],
  );
  assert.deepEqual(records[1].data, { port: 80, target: 'ycznwl.local' });
  assert.equal(records[4].data, '192.0.2.9');
});

test('a numbered name still fits a DNS label', () => {
  assert.equal(new Identity('ycznwl', 2, 80).host, 'ycznwl-2.local');
  assert.equal(new Identity('a'.repeat(63), 12, 80).host, `${'a'.repeat(60)}-12.local`);
});

test('another address or port under our name is a conflict, in any case of letters', () => {
  assert.ok(identity.isContradictedBy(new Identity('YCZNWL', 1, 80).records(there), own));
  assert.ok(identity.isContradictedBy(new Identity('ycznwl', 1, 8080).records(here), own));
});

test("our own echo, another name and a rival's goodbye are no conflict", () => {
  assert.ok(!identity.isContradictedBy(identity.records(here), own));
  assert.ok(!identity.isContradictedBy(new Identity('ycznwl', 2, 81).records(there), own));
  assert.ok(!identity.isContradictedBy(identity.goodbye(there), own));
});

test('of two that probe at once, exactly one gives way', () => {
  assert.ok(identity.losesTo(identity.probe(there).authorities!, here));
  assert.ok(!identity.losesTo(identity.probe(here).authorities!, there));

  const sameMachine = new Identity('ycznwl', 1, 8080);
  assert.ok(identity.losesTo(sameMachine.probe(here).authorities!, here));
  assert.ok(!sameMachine.losesTo(identity.probe(here).authorities!, here));
});
