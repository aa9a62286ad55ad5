/** What an interface says of itself: a row of description blocks, each a length, a type and its data. */
import {
  DESCRIPTION_RESPONSE,
  ENDPOINT_SIZE,
  HEADER_SIZE,
  packetLength,
  readEndpoint,
  SEARCH_RESPONSE,
  SEARCH_RESPONSE_EXTENDED,
} from '../knxnet/packet.ts';

export const DEVICE_BLOCK = 0x01;
export const SERVICES_BLOCK = 0x02;
export const SECURED_SERVICES_BLOCK = 0x06;
export const TUNNELS_BLOCK = 0x07;

export const TUNNELLING_SERVICE = 0x04;
export const ROUTING_SERVICE = 0x05;
export const SECURITY_SERVICE = 0x09;

// Offsets in the device block.
const INDIVIDUAL_ADDRESS = 4;
const ROUTING_GROUP = 14;
const NAME = 24;
const DEVICE_BLOCK_SIZE = 54;

const FIRST_TUNNEL = 4;
const TUNNEL_SIZE = 4;
const TUNNEL_IS_FREE = 0x01;

export interface Description {
  readonly name: string;
  readonly individualAddress: number;
  readonly routingGroup: string;
  /** Where it takes connections; 0 if it does not say. */
  readonly port: number;
  /** The version of each service that it offers. */
  readonly services: ReadonlyMap<number, number>;
  /** The services that it offers only under KNX IP Secure. */
  readonly securedServices: ReadonlyMap<number, number>;
  /** Undefined if it does not list its tunnels. */
  readonly hasFreeTunnel: boolean | undefined;
  readonly isExtended: boolean;
}

function readBlocks(bytes: Buffer): Map<number, Buffer> {
  const blocks = new Map<number, Buffer>();
  for (let rest = bytes; rest.length >= 2 && rest[0]! >= 2 && rest[0]! <= rest.length; rest = rest.subarray(rest[0])) {
    blocks.set(rest[1]!, rest.subarray(0, rest[0]));
  }
  return blocks;
}

function readServices(block: Buffer | undefined): Map<number, number> {
  const versions = new Map<number, number>();
  for (let at = 2; block && at + 1 < block.length; at += 2) {
    versions.set(block[at]!, Math.max(block[at + 1]!, versions.get(block[at]!) ?? 0));
  }
  return versions;
}

function readHasFreeTunnel(block: Buffer | undefined): boolean | undefined {
  if (!block || block.length < FIRST_TUNNEL + TUNNEL_SIZE) return undefined;
  for (let end = FIRST_TUNNEL + TUNNEL_SIZE; end <= block.length; end += TUNNEL_SIZE) {
    if (block[end - 1]! & TUNNEL_IS_FREE) return true;
  }
  return false;
}

/** Anyone on the network can choose the name, and it ends up on a terminal. */
function readName(bytes: Buffer): string {
  const [name = ''] = bytes.toString('latin1').split('\0');
  return name.replace(/\p{Cc}/gu, ' ').trim();
}

/** Reads a search or description response; undefined for anything else. */
export function readDescription(packet: Buffer): Description | undefined {
  const end = packetLength(packet);
  if (end < 0) return undefined;
  const service = packet.readUInt16BE(2);
  const isSearch = service === SEARCH_RESPONSE || service === SEARCH_RESPONSE_EXTENDED;
  if (!isSearch && service !== DESCRIPTION_RESPONSE) return undefined;
  const blocks = readBlocks(packet.subarray(HEADER_SIZE + (isSearch ? ENDPOINT_SIZE : 0), end));
  const device = blocks.get(DEVICE_BLOCK);
  if (!device || device.length < DEVICE_BLOCK_SIZE) return undefined;
  return {
    name: readName(device.subarray(NAME, DEVICE_BLOCK_SIZE)),
    individualAddress: device.readUInt16BE(INDIVIDUAL_ADDRESS),
    routingGroup: device.subarray(ROUTING_GROUP, ROUTING_GROUP + 4).join('.'),
    port: isSearch ? readEndpoint(packet, HEADER_SIZE).port : 0,
    services: readServices(blocks.get(SERVICES_BLOCK)),
    securedServices: readServices(blocks.get(SECURED_SERVICES_BLOCK)),
    hasFreeTunnel: readHasFreeTunnel(blocks.get(TUNNELS_BLOCK)),
    isExtended: service === SEARCH_RESPONSE_EXTENDED,
  };
}
