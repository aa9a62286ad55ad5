import type { FixedSettings } from '../config/load-settings.ts';
import type { Link } from '../drivers/link.ts';
import { openLink, parseBusUrl } from '../drivers/open-link.ts';
import { openWithRecovery } from './backup/open-with-recovery.ts';
import { startTimeBroadcast } from './bus/time-broadcast.ts';
import { Api } from './http/api.ts';
import { type Listening, listenForHttp, listenForHttps } from './http/listeners.ts';
import type { Log } from './log.ts';
import { MqttSwitch } from './mqtt-switch.ts';
import { buildParts, type Parts } from './parts.ts';
import { messageOf } from './refusal.ts';
import { fixedOrUsual } from './settings.ts';
import type { Clock } from './time/clock.ts';
import { Turns } from './turns.ts';

export interface GatewayOptions {
  readonly fixed: FixedSettings;
  readonly clock: Clock;
  readonly log: Log;
  /** Stands in for the driver that the bus URL names. */
  readonly openLink?: (url: string) => Promise<Link>;
}

export interface Gateway {
  readonly parts: Parts;
  readonly api: Api;
  readonly http: Listening;
  readonly https: Listening | undefined;
  stop(): Promise<void>;
}

type Stop = () => unknown;

/** Builds the parts and starts them. They stop in reverse, also when one of them fails to start. */
export async function startGateway(options: GatewayOptions): Promise<Gateway> {
  const { fixed, clock, log } = options;
  const stops: Stop[] = [];
  const stop = async (): Promise<void> => {
    for (const stopPart of stops.splice(0).reverse()) {
      try {
        await stopPart();
      } catch (error) {
        log.error(`A part did not stop cleanly: ${messageOf(error)}`);
      }
    }
  };

  try {
    const opened = await openWithRecovery({ folder: fixedOrUsual(fixed, 'data_dir'), clock, log });
    stops.push(() => opened.store.close());
    const parts = buildParts(opened, fixed, clock, log);
    for (const { level, title, body } of opened.notices) parts.notifications.post(level, title, body);

    await startHouse(parts, options.openLink ?? ((url) => openDriver(url, parts)), stops);
    return { parts, stop, ...(await startEdges(parts, stops)) };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function openDriver(url: string, parts: Parts): Promise<Link> {
  if (parseBusUrl(url).medium !== 'sim') return openLink(url, parts);
  const { Simulator } = await import('../drivers/simulator.ts');
  const { simulatedActuators } = await import('./devices/simulated-actuators.ts');
  return new Simulator(simulatedActuators(parts.devices.states));
}

async function startHouse(parts: Parts, open: (url: string) => Promise<Link>, stops: Stop[]): Promise<void> {
  const { bus, devices, scenes, automation, wallTime, settings, backups } = parts;
  backups.start();
  stops.push(() => backups.stop());

  const busChanges = new Turns();
  const useBus = (): Promise<void> => busChanges.take(() => bus.use(settings.get('bus'), open));
  const stopFollowing = settings.changed.listen((keys) => keys.includes('bus') && useBus());
  stops.push(() => busChanges.take(() => bus.stop()), stopFollowing);
  await useBus();

  // Nothing below waits, so every listener is in place before the first telegram.
  wallTime.start();
  stops.push(
    () => wallTime.stop(),
    () => devices.stop(),
    () => scenes.stop(),
    () => automation.stop(),
  );
  automation.start();
  stops.push(startTimeBroadcast(parts).stop);
}

async function startEdges(parts: Parts, stops: Stop[]): Promise<Pick<Gateway, 'api' | 'http' | 'https'>> {
  const { settings, clock, log, turns } = parts;
  const mqtt = new MqttSwitch(parts);
  const api = new Api(parts, mqtt);
  stops.push(async () => {
    api.stop();
    await turns.settled();
    api.handler.connections.closeAll();
  });

  const http = await listenForHttp(api.handler, settings);
  stops.push(() => http.server.close());
  const https = await listenForHttps(api.handler, settings);
  stops.push(() => https?.server.close());

  mqtt.start();
  stops.push(() => mqtt.stop());

  if (settings.get('mdns.enabled') && !/^(127\.|::1$)/.test(http.host)) {
    const { startAdvertiser } = await import('./mdns/advertiser.ts');
    const advertiser = startAdvertiser({
      name: settings.get('mdns.name'),
      port: http.port,
      listenHost: http.host,
      clock,
      log,
    });
    stops.push(() => advertiser.stop());
  }
  return { api, http, https };
}
