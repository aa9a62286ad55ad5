/**
 * A frame as it runs on the twisted pair.
 * Standard: control, source, destination, address type with hops and length, TPDU, checksum.
 * Extended: control, address type with hops, source, destination, length, TPDU, checksum; as in cEMI.
 */
import {
  CONTROL_1,
  CONTROL_2,
  DESTINATION,
  GROUP_DESTINATION,
  L_DATA_IND,
  LENGTH,
  SOURCE,
  STANDARD_FRAME,
  TPCI,
} from '../cemi.ts';

export const LONGEST_LINE_FRAME = 9 + 255;
/** Set in a frame's first copy, and clear in its repetitions. */
export const FIRST_COPY = 0x20;
/** In both forms, this many bytes hold the destination and its type. */
export const ADDRESSED_AFTER = 6;

const FRAME_MARK = 0x10;
const FRAME_MARK_MASK = 0x53;
const PRIORITY = 0x0c;
const STANDARD_TYPE_AND_LENGTH = 5;
const LONGEST_STANDARD_LENGTH = 15;

export function startsFrame(byte: number): boolean {
  return (byte & FRAME_MARK_MASK) === FRAME_MARK;
}

/** The frame's whole length, or 0 until enough of it has come to tell. */
export function lineFrameLength(bytes: Uint8Array, available: number): number {
  if (bytes[0]! & STANDARD_FRAME) {
    return available > STANDARD_TYPE_AND_LENGTH ? 8 + (bytes[STANDARD_TYPE_AND_LENGTH]! & 15) : 0;
  }
  return available > LENGTH ? 9 + bytes[LENGTH]! : 0;
}

export function checksum(bytes: Uint8Array, length: number): number {
  let sum = 0xff;
  for (let index = 0; index < length; index++) sum ^= bytes[index]!;
  return sum;
}

export function sourceOf(frame: Uint8Array): number {
  const at = frame[0]! & STANDARD_FRAME ? SOURCE - 1 : SOURCE;
  return (frame[at]! << 8) | frame[at + 1]!;
}

export function destinationOf(frame: Uint8Array): number {
  const at = frame[0]! & STANDARD_FRAME ? DESTINATION - 1 : DESTINATION;
  return (frame[at]! << 8) | frame[at + 1]!;
}

export function isForGroup(frame: Uint8Array): boolean {
  return (frame[frame[0]! & STANDARD_FRAME ? STANDARD_TYPE_AND_LENGTH : CONTROL_2]! & GROUP_DESTINATION) !== 0;
}

/** Whether two frames begin alike, a repetition being like its first copy. */
export function beginAlike(one: Uint8Array, other: Uint8Array, length: number): boolean {
  if ((one[0]! | FIRST_COPY) !== (other[0]! | FIRST_COPY)) return false;
  for (let index = 1; index < length; index++) if (one[index] !== other[index]) return false;
  return true;
}

/** Writes the frame as an L_Data.ind, and returns that length. */
export function lineFrameToCemi(into: Uint8Array, frame: Uint8Array, length: number): number {
  const shift = frame[0]! & STANDARD_FRAME ? 3 : 2;
  into[0] = L_DATA_IND;
  into[1] = 0;
  for (let index = 0; index < length - 1; index++) into[shift + index] = frame[index]!;
  if (frame[0]! & STANDARD_FRAME) {
    into[2 + CONTROL_1] = frame[0]!;
    into[2 + CONTROL_2] = frame[STANDARD_TYPE_AND_LENGTH]! & 0xf0;
    into[2 + LENGTH] = frame[STANDARD_TYPE_AND_LENGTH]! & 15;
  }
  return shift + length - 1;
}

/** Writes a cEMI frame in the shortest form that holds it, and returns that length. */
export function cemiToLineFrame(into: Uint8Array, cemi: Uint8Array, end: number, source: number): number {
  const fields = 2 + cemi[1]!;
  const isStandard = cemi[fields + LENGTH]! <= LONGEST_STANDARD_LENGTH;
  let size = 0;
  into[size++] = (isStandard ? STANDARD_FRAME : 0) | FIRST_COPY | FRAME_MARK | (cemi[fields + CONTROL_1]! & PRIORITY);
  if (!isStandard) into[size++] = cemi[fields + CONTROL_2]!;
  into[size++] = source >> 8;
  into[size++] = source;
  into[size++] = cemi[fields + DESTINATION]!;
  into[size++] = cemi[fields + DESTINATION + 1]!;
  into[size++] = cemi[fields + LENGTH]! | (isStandard ? cemi[fields + CONTROL_2]! & 0xf0 : 0);
  for (let index = fields + TPCI; index < end; index++) into[size++] = cemi[index]!;
  into[size] = checksum(into, size);
  return size + 1;
}
