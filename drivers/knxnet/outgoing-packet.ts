import { LONGEST_FRAME, SOURCE } from '../cemi.ts';
import { buildPacket } from './packet.ts';

/** Room for the one packet in flight. Sockets send whole buffers, so a view of each length is made once and kept. */
export class OutgoingPacket {
  readonly bytes: Buffer;
  private readonly frameStart: number;
  private readonly views: (Buffer | undefined)[] = new Array(LONGEST_FRAME + 1).fill(undefined);

  constructor(service: number, beforeFrame: readonly number[]) {
    const head = buildPacket(service, beforeFrame);
    this.frameStart = head.length;
    this.bytes = Buffer.alloc(head.length + LONGEST_FRAME);
    this.bytes.set(head);
  }

  /** Copies a cEMI frame in, from the given source address, and returns the finished packet. */
  fill(frame: Uint8Array, length: number, source: number): Buffer {
    const { bytes, frameStart } = this;
    const size = frameStart + length;
    bytes[4] = size >> 8;
    bytes[5] = size;
    for (let index = 0; index < length; index++) bytes[frameStart + index] = frame[index]!;
    const sourceAt = frameStart + 2 + frame[1]! + SOURCE;
    bytes[sourceAt] = source >> 8;
    bytes[sourceAt + 1] = source;
    this.views[length] ??= bytes.subarray(0, size);
    return this.views[length];
  }
}
