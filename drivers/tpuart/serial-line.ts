import { readSync, writeSync } from 'node:fs';
import type { TpUartTarget } from '../bus-url.ts';

const READ_BUFFER_SIZE = 1024;
/** The poller reports this event once for each time it is asked. */
const READABLE = 1;

export interface SerialLine {
  /** The bytes are the caller's again when this returns. */
  write(bytes: Uint8Array, size: number): void;
  close(): Promise<void>;
}

export interface SerialLineRequest {
  readonly target: TpUartTarget;
  readonly onBytes: (chunk: Uint8Array, size: number) => void;
  /** Never called from inside `write`, nor after `close`. */
  readonly onLost: () => void;
}

/**
 * serialport opens, locks and watches the port. Its stream would read and write on the thread pool, behind password
 * hashes and disk flushes, so the bytes go straight through the non-blocking descriptor.
 */
export async function openSerialLine({ target, onBytes, onLost }: SerialLineRequest): Promise<SerialLine> {
  const { SerialPort } = await import('serialport');
  const port = await SerialPort.binding.open({ path: target.path, baudRate: target.baud, parity: target.parity });
  if (!('poller' in port)) {
    await port.close();
    throw new Error('TP-UART is not supported on this operating system');
  }
  const chunk = Buffer.alloc(READ_BUFFER_SIZE);
  const lose = (): void => {
    if (port.isOpen) onLost();
  };
  /** Undefined when the port has gone, which a terminal also reports as the end of the file. */
  const read = (fd: number): number | undefined => {
    try {
      return readSync(fd, chunk, 0, chunk.length, null) || undefined;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'EAGAIN' ? 0 : undefined;
    }
  };
  const onReadable = (error: Error | null): void => {
    if (port.fd === null) return;
    const size = error ? undefined : read(port.fd);
    if (size === undefined) {
      queueMicrotask(lose);
      return;
    }
    port.poller.poll(READABLE);
    onBytes(chunk, size);
  };
  port.poller.on('readable', onReadable).poll(READABLE);
  return {
    write(bytes: Uint8Array, size: number): void {
      try {
        // The kernel buffers several of the longest frames, so a short write means that the port is stuck.
        if (port.fd === null || writeSync(port.fd, bytes, 0, size) === size) return;
      } catch {
        // Reported below, like a short write.
      }
      queueMicrotask(lose);
    },
    close: () => port.close().catch(() => {}),
  };
}
