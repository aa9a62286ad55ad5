import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import type { MulticastPathRequest } from '../../drivers/knxnet/multicast-path.ts';
import { knxnetPacket } from './fake-interface.ts';
import { type GroupTelegram, readGroupFrame } from './fake-interface-frames.ts';

/** A KNXnet/IP router. It is in memory until `join`, which multicasts and so belongs in a private network. */
export class FakeRouter {
  readonly packets: Buffer[] = [];
  isNetworkDown = false;
  rejoins = 0;
  sendRaw: (packet: Uint8Array) => void = () => {};

  get sent(): GroupTelegram[] {
    const indications = this.packets.filter((packet) => packet.readUInt16BE(2) === 0x0530);
    return indications.map((packet) => readGroupFrame(packet.subarray(6)));
  }

  sendFrame(frame: Uint8Array) {
    this.sendRaw(knxnetPacket(0x0530, frame));
  }

  sendBusy(waitMs: number) {
    this.sendRaw(knxnetPacket(0x0532, [6, 0, waitMs >> 8, waitMs, 0, 0]));
  }

  /** Takes the place of the driver's sockets. */
  readonly openPath = async ({ onDatagram }: MulticastPathRequest) => {
    const networkError = () => Object.assign(new Error('network down'), { code: 'ENETUNREACH' });
    if (this.isNetworkDown) throw networkError();
    this.sendRaw = onDatagram;
    return {
      network: { name: 'eth0', address: '192.0.2.1', isLoopback: false },
      send: (packet: Uint8Array, done: (error: Error | null) => void) => {
        if (!this.isNetworkDown) this.packets.push(Buffer.from(packet));
        process.nextTick(done, this.isNetworkDown ? networkError() : null);
      },
      rejoin: () => {
        if (this.isNetworkDown) throw networkError();
        this.rejoins++;
      },
    };
  };

  /** Shares the port and the machine's address with the gateway, as knxd on the same Pi would. */
  async join(t: { after(clean: () => void): void }, group = '224.0.23.12') {
    const socket = createSocket({ type: 'udp4', reuseAddr: true });
    await once(socket.bind(3671, group), 'listening');
    socket.addMembership(group);
    socket.on('message', (packet, from) => from.port !== 3671 && this.packets.push(packet));
    this.sendRaw = (packet) => socket.send(packet, 3671, group);
    t.after(() => socket.close());
    return this;
  }
}
