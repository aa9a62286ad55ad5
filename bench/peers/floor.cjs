// The least that a Node process can do with this load: acknowledge each telegram, and answer 1/0/N on 2/0/N.
const { createSocket } = require('node:dgram');

const CONNECT_RESPONSE = 0x0206;
const TUNNELLING_REQUEST = 0x0420;
const packet = (service, body) => Buffer.from([6, 0x10, service >> 8, service, 0, 6 + body.length, ...body]);
const routeBack = [8, 1, 0, 0, 0, 0, 0, 0];
const acknowledgement = packet(0x0421, [4, 0, 0, 0]);
const answer = packet(TUNNELLING_REQUEST, [4, 0, 255, 0, 0x11, 0, 0xbc, 0xe0, 0, 0, 2 << 3, 0, 1, 0, 0x81]);

const tunnel = createSocket('udp4', (datagram) => {
  const service = (datagram[2] << 8) | datagram[3];
  if (service === TUNNELLING_REQUEST) {
    acknowledgement[8] = datagram[8];
    tunnel.send(acknowledgement);
    if (datagram[10] === 0x29 && datagram[16] === 1 << 3) {
      answer[8]++;
      answer[17] = datagram[17];
      tunnel.send(answer);
    }
  } else if (service === CONNECT_RESPONSE) {
    acknowledgement[7] = datagram[6];
    answer[7] = datagram[6];
  }
});
tunnel.connect(Number(process.env.KNX_PORT), '127.0.0.1', () => {
  tunnel.send(packet(0x0205, [...routeBack, ...routeBack, 4, 4, 2, 0]));
});
