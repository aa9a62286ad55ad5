import { parseBusUrl, type TpUartTarget, type UdpTunnelTarget } from '../../drivers/bus-url.ts';
import { UdpTunnel } from '../../drivers/knxnet/udp-tunnel.ts';
import type { Link, LinkHost } from '../../drivers/link.ts';
import { TpUart } from '../../drivers/tpuart/tpuart.ts';

/** A real driver with no socket or port behind it. Once started, it is connected by the next turn of the event loop. */
export interface LinkInMemory {
  readonly link: Link;
  /** Turns a standard cEMI frame into what the medium delivers. Do this ahead of the measurement. */
  wrap(frame: Uint8Array): Uint8Array;
  /** Hands wrapped bytes to the driver, and confirms what it sends in answer. It allocates nothing itself. */
  deliver(bytes: Uint8Array): void;
  /** Confirms frames that were sent outside `deliver`. */
  confirm(): void;
}

export function tunnelInMemory(host: LinkHost): LinkInMemory {
  const granted = Buffer.from('06100206001401000801000000000000040411fa', 'hex');
  const released = Buffer.from('0610020a00080100', 'hex');
  const alive = Buffer.from('0610020800080100', 'hex');
  const ack = Buffer.from('06100421000a04010000', 'hex');
  const confirmation = Buffer.alloc(512);
  const nowhere = { address: '127.0.0.1', port: 3671 };
  let receive: (datagram: Uint8Array) => void;
  let sequence = 0;
  let unconfirmed: Uint8Array | undefined;

  const answerLater = (packet: Uint8Array): void => queueMicrotask(() => receive(packet));
  const outlet = {
    send(packet: Uint8Array): void {
      if (packet[3] === 0x20) unconfirmed = packet;
      else if (packet[3] === 0x05) answerLater(granted);
      else if (packet[3] === 0x07) answerLater(alive);
      else if (packet[3] === 0x09) answerLater(released);
    },
  };
  const link = new UdpTunnel(parseBusUrl('tunnel://127.0.0.1') as UdpTunnelTarget, host, async ({ onDatagram }) => {
    receive = onDatagram;
    sequence = 0;
    return { local: nowhere, remote: nowhere, outlet, split: () => ({ control: outlet, data: outlet }) };
  });
  const receiveInSequence = (packet: Uint8Array): void => {
    packet[8] = sequence;
    sequence = (sequence + 1) & 255;
    receive(packet);
  };
  const confirm = (): void => {
    while (unconfirmed) {
      confirmation.set(unconfirmed);
      confirmation[10] = 0x2e;
      ack[8] = unconfirmed[8]!;
      unconfirmed = undefined;
      receive(ack);
      receiveInSequence(confirmation);
    }
  };
  return {
    link,
    confirm,
    wrap: (frame) => Buffer.from([6, 0x10, 4, 0x20, (10 + frame.length) >> 8, 10 + frame.length, 4, 1, 0, 0, ...frame]),
    deliver(packet: Uint8Array): void {
      receiveInSequence(packet);
      confirm();
    },
  };
}

export function tpUartInMemory(host: LinkHost): LinkInMemory {
  const echoAndConfirmation = Buffer.alloc(512);
  let receive: (chunk: Uint8Array, size: number) => void;
  let unconfirmedSize = 0;

  const answerLater = (byte: number): void => queueMicrotask(() => receive(Buffer.of(byte), 1));
  const write = (bytes: Uint8Array, size: number): void => {
    if (bytes[0] === 0x01) answerLater(0x03);
    else if (bytes[0] === 0x02) answerLater(0x07);
    else if (bytes[0] === 0x80) {
      for (let index = 1; index < size; index += 2) echoAndConfirmation[unconfirmedSize++] = bytes[index]!;
      echoAndConfirmation[unconfirmedSize++] = 0x8b;
    }
  };
  const link = new TpUart(parseBusUrl('tpuart:///dev/null') as TpUartTarget, host, async ({ onBytes }) => {
    receive = onBytes;
    return { write, close: async () => {} };
  });
  const confirm = (): void => {
    while (unconfirmedSize > 0) {
      const size = unconfirmedSize;
      unconfirmedSize = 0;
      receive(echoAndConfirmation, size);
    }
  };
  return {
    link,
    confirm,
    wrap(frame: Uint8Array): Uint8Array {
      const bytes = [frame[2]!, ...frame.subarray(4, 8), frame[3]! | frame[8]!, ...frame.subarray(9)];
      return Buffer.from([...bytes, bytes.reduce((sum, byte) => sum ^ byte, 0xff)]);
    },
    deliver(bytes: Uint8Array): void {
      receive(bytes, bytes.length);
      confirm();
    },
  };
}
