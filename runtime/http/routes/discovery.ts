import type { Discovery } from '../../../drivers/discovery/discover.ts';
import { type Route, route } from '../route.ts';

export function discoveryRoutes(): Route[] {
  // Two searches at once would each take the other's trial tunnel for a full interface.
  let running: Promise<Discovery> | undefined;
  const search = async (): Promise<Discovery> => {
    try {
      const { discover } = await import('../../../drivers/discovery/discover.ts');
      return await discover();
    } finally {
      running = undefined;
    }
  };
  return [
    route({
      method: 'GET',
      path: '/bus/discover',
      scope: 'admin',
      summary: 'Find KNX IP interfaces and serial ports',
      handle(): Promise<Discovery> {
        running ??= search();
        return running;
      },
    }),
  ];
}
