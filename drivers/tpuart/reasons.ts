import { realpathSync } from 'node:fs';
import type { TpUartTarget } from '../bus-url.ts';

/** Names the real port too: which one /dev/serial0 stands for depends on the board and its settings. */
function portName(path: string): string {
  try {
    const real = realpathSync(path);
    return real === path ? path : `${path} (which is ${real})`;
  } catch {
    return path;
  }
}

export function explainSilentChip({ path, baud, parity }: TpUartTarget): string {
  return (
    `No TP-UART chip answers on ${portName(path)} at ${baud} baud, parity ${parity}. The usual causes on a Raspberry Pi: ` +
    '(1) the port is the mini UART, ttyS0, which has no parity: use /dev/ttyAMA0, with dtoverlay=disable-bt on a Pi 3 or 4; ' +
    '(2) on a Pi 5, /dev/serial0 is the debug header: use /dev/ttyAMA0, with dtoverlay=uart0-pi5; ' +
    '(3) a login console is using the port; ' +
    '(4) the KNX line has no power, and the chip draws its own from there. ' +
    'Otherwise the board may need another chip, baud or parity in the bus URL.'
  );
}

/** serialport's errors carry the C library's words, and no code. */
const OPEN_FAULTS: readonly (readonly [RegExp, string])[] = [
  [/no such (file|device)/i, 'it does not exist; "ycznwl discover" lists the serial ports'],
  [/permission denied/i, 'permission is denied; add this user to the dialout group'],
  [/cannot lock|busy/i, 'another program, such as knxd, is using it'],
  [/inappropriate ioctl|is a directory/i, 'it is not a serial port'],
];

export function explainOpenError({ path }: TpUartTarget, error: Error): string {
  const cause = OPEN_FAULTS.find(([pattern]) => pattern.test(error.message))?.[1] ?? error.message;
  return `The serial port ${portName(path)} cannot be opened: ${cause}.`;
}
