import { HEADER_SIZE, PROTOCOL_VERSION } from './packet.ts';

/** Room for the longest frame with the most additional information. */
const LONGEST_PACKET = 1024;

/** Cuts a TCP stream into packets by the length in each header, in one preallocated buffer. */
export class PacketSplitter {
  private readonly packet = new Uint8Array(LONGEST_PACKET);
  private filled = 0;
  private length = HEADER_SIZE;
  private readonly onPacket: (packet: Uint8Array, end: number) => void;

  constructor(onPacket: (packet: Uint8Array, end: number) => void) {
    this.onPacket = onPacket;
  }

  /** False when the stream has lost its framing. Guessing where the next packet starts could invent a telegram. */
  push(chunk: Uint8Array, size: number): boolean {
    const { packet } = this;
    for (let index = 0; index < size; index++) {
      packet[this.filled++] = chunk[index]!;
      if (this.filled === HEADER_SIZE) {
        this.length = (packet[4]! << 8) | packet[5]!;
        const isHeader = packet[0] === HEADER_SIZE && packet[1] === PROTOCOL_VERSION;
        if (!isHeader || this.length < HEADER_SIZE || this.length > LONGEST_PACKET) return false;
      }
      if (this.filled === this.length) {
        this.filled = 0;
        this.onPacket(packet, this.length);
      }
    }
    return true;
  }
}
