/** cEMI frames for the far end of a link, written apart from the drivers so that the two can disagree. */

/** A number rides inside the APCI byte; bytes follow it. */
export type Payload = number | readonly number[];
export type Service = 'read' | 'response' | 'write';

export interface GroupTelegram {
  source: number;
  address: string;
  service: Service;
  payload: Payload;
}

export interface BusTelegram extends GroupTelegram {
  /** `performance.now()` on arrival. */
  at: number;
}

const SERVICES: Service[] = ['read', 'response', 'write'];

/** An L_Data.ind, from 1.1.5 unless told otherwise. */
export function groupFrame(address: string, payload: Payload, service: Service = 'write', source = 0x1105) {
  const [main = 0, middle = 0, sub = 0] = address.split('/').map(Number);
  const apci = SERVICES.indexOf(service) << 6;
  const data = typeof payload === 'number' ? [apci | payload] : [apci, ...payload];
  const control = data.length > 15 ? 0x3c : 0xbc;
  return Buffer.from([0x29, 0, control, 0xe0, source >> 8, source, (main << 3) | middle, sub, data.length, 0, ...data]);
}

export function readGroupFrame(frame: Uint8Array): GroupTelegram {
  const [, , sourceHigh = 0, sourceLow = 0, high = 0, sub, , , apci = 0, ...data] = frame.subarray(2 + frame[1]!);
  return {
    source: (sourceHigh << 8) | sourceLow,
    address: `${high >> 3}/${high & 7}/${sub}`,
    service: SERVICES[apci >> 6]!,
    payload: data.length > 0 ? data : apci & 0x3f,
  };
}
