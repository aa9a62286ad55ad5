import { parseBusUrl } from './bus-url.ts';
import type { Link, LinkHost } from './link.ts';

export { type BusTarget, parseBusUrl } from './bus-url.ts';

/** Loads the one driver that the URL names. The link does nothing until it is started. */
export async function openLink(url: string, host: LinkHost): Promise<Link> {
  const target = parseBusUrl(url);
  switch (target.medium) {
    case 'tunnel':
      return new (await import('./knxnet/udp-tunnel.ts')).UdpTunnel(target, host);
    default:
      throw new Error(`there is no driver for ${target.medium}://`);
  }
}
