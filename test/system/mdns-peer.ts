// Runs on the other host of the mDNS test: sends the gateway damaged packets, then asks it with a plain DNS client.
import { createSocket } from 'node:dgram';
import { Resolver } from 'node:dns/promises';

const GATEWAY = '192.0.2.10';
const QUERY = Buffer.from('\0\0\0\0\0\x01\0\0\0\0\0\0\x06ycznwl\x05local\0\0\x01\0\x01', 'latin1');

const socket = createSocket('udp4');
const send = (bytes) => new Promise((resolve) => socket.send(bytes, 5353, GATEWAY, resolve));
for (let at = 0; at < QUERY.length; at++) {
  await send(QUERY.subarray(0, at));
  await send(Buffer.from(QUERY).fill(0xc0, at, at + 1));
}
socket.close();

const resolver = new Resolver();
resolver.setServers([`${GATEWAY}:5353`]);
const ipv4 = await resolver.resolve4('YCZNWL.local', { ttl: true });
const ipv6 = await resolver.resolve6('ycznwl.local').catch((error) => error.code);
console.log(JSON.stringify({ ipv4, ipv6 }));
