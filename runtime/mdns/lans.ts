import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';

export type Interfaces = NodeJS.Dict<NetworkInterfaceInfo[]>;

/** A network interface that people can reach the gateway through, with its IPv4 addresses. */
export interface Lan {
  name: string;
  addresses: { address: string; netmask: string }[];
}

/** Bridges of containers and virtual machines, and VPNs. A plain `br0` is somebody's LAN. */
const NOT_A_LAN =
  /^(docker|br-[0-9a-f]{12}$|hassio|podman|cni|flannel|virbr|lxcbr|lxdbr|incusbr|vmnet|vboxnet|u?tun|wg|tailscale|zt)/;
const NO_HARDWARE_ADDRESS = '00:00:00:00:00:00';
const EVERY_ADDRESS = ['0.0.0.0', '::', '[::]', ''];

/** The LANs on which a server that listens on `listenHost` can be reached. */
export function findLans(listenHost: string, interfaces: Interfaces = networkInterfaces()): Lan[] {
  const listensEverywhere = EVERY_ADDRESS.includes(listenHost);
  const lans = new Map<string, Lan>();
  for (const [label, entries = []] of Object.entries(interfaces)) {
    // A second address can carry a label of its own, such as eth0:1.
    const name = label.replace(/:.*/, '');
    for (const { address, netmask, family, internal, mac } of entries) {
      if (family !== 'IPv4' || internal) continue;
      const isLan = !NOT_A_LAN.test(name) && mac !== NO_HARDWARE_ADDRESS;
      if (listensEverywhere ? !isLan : address !== listenHost) continue;
      const lan = lans.get(name) ?? { name, addresses: [] };
      lan.addresses.push({ address, netmask });
      lans.set(name, lan);
    }
  }
  return [...lans.values()];
}

export function ownAddresses(interfaces: Interfaces = networkInterfaces()): Set<string> {
  return new Set(Object.values(interfaces).flatMap((entries = []) => entries.map((entry) => entry.address)));
}

export function addressNumber(address: string): number {
  return address.split('.').reduce((sum, octet) => sum * 256 + Number(octet), 0);
}

export function isOnLan(lan: Lan, peer: string): boolean {
  return lan.addresses.some(
    ({ address, netmask }) => ((addressNumber(address) ^ addressNumber(peer)) & addressNumber(netmask)) === 0,
  );
}
