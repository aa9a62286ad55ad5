import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findLans, isOnLan } from '../../runtime/mdns/lans.ts';

const ipv4 = (address, more = {}) => ({
  address,
  netmask: '255.255.255.0',
  family: 'IPv4',
  mac: 'b8:27:eb:00:00:01',
  internal: false,
  ...more,
});

const INTERFACES: any = {
  lo: [ipv4('127.0.0.1', { internal: true })],
  eth0: [ipv4('192.168.1.5'), ipv4('fe80::1', { family: 'IPv6' })],
  'eth0:1': [ipv4('192.168.2.5')],
  wlan0: [ipv4('fe80::2', { family: 'IPv6' })],
  br0: [ipv4('10.0.0.5')],
  docker0: [ipv4('172.17.0.1')],
  'br-0123456789ab': [ipv4('172.18.0.1')],
  virbr0: [ipv4('192.168.122.1')],
  tailscale0: [ipv4('100.64.0.1')],
  office: [ipv4('10.8.0.2', { mac: '00:00:00:00:00:00' })],
};

const advertised = (listenHost) =>
  findLans(listenHost, INTERFACES).map(({ name, addresses }) => [name, ...addresses.map(({ address }) => address)]);

test('containers, virtual machines, VPNs and loopback are no LAN', () => {
  for (const everywhere of ['0.0.0.0', '::']) {
    assert.deepEqual(advertised(everywhere), [
      ['eth0', '192.168.1.5', '192.168.2.5'],
      ['br0', '10.0.0.5'],
    ]);
  }
});

test('a server on one address is advertised there alone', () => {
  assert.deepEqual(advertised('192.168.2.5'), [['eth0', '192.168.2.5']]);
  assert.deepEqual(advertised('172.17.0.1'), [['docker0', '172.17.0.1']]);
  assert.deepEqual(advertised('127.0.0.1'), []);
});

test('a peer is on a LAN if it shares one of its subnets', () => {
  const [lan] = findLans('0.0.0.0', INTERFACES);
  assert.deepEqual(
    ['192.168.1.200', '192.168.2.1', '192.168.3.1', '64.168.1.5'].map((peer) => isOnLan(lan, peer)),
    [true, true, false, false],
  );
});
