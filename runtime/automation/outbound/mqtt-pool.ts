import mqtt, { type MqttClient } from 'mqtt';
import type { Clock, Timer } from '../../time/clock.ts';
import type { Counters } from '../counters.ts';
import { LIMITS } from '../limits.ts';
import type { BrokerAddress } from './destination.ts';

export interface Broker extends BrokerAddress {
  readonly skipsVerification: boolean;
}

export interface Publication {
  readonly topic: string;
  readonly payload: string;
  readonly qos: 0 | 1 | 2;
  readonly retain: boolean;
}

const IDLE_MS = 5 * 60_000;

/** One session with a broker. It never reconnects, so a message that has failed is not delivered later. */
class Connection {
  private readonly client: MqttClient;
  private readonly idle: Timer;
  private readonly ready: Promise<unknown>;
  private readonly waiting = new Set<(error: unknown) => void>();
  private onClosed: (() => void) | undefined;

  constructor(broker: Broker, clock: Clock, onClosed: () => void) {
    this.onClosed = onClosed;
    this.idle = clock.timer(() => this.close());
    this.client = mqtt.connect({
      protocol: broker.usesTls ? 'mqtts' : 'mqtt',
      host: broker.host,
      port: broker.port,
      username: broker.username || undefined,
      password: broker.password || undefined,
      rejectUnauthorized: !broker.skipsVerification,
      reconnectPeriod: 0,
      keepalive: 30,
      // The library would otherwise keep a buffer for each of 65,536 numbers.
      writeCache: false,
    });
    this.ready = new Promise((resolve) => this.client.once('connect', resolve));
    this.client.on('error', (error) => this.close(error));
    // The library passes on only some of its socket's errors, and none about certificates.
    this.client.stream.on('error', (error) => this.close(error));
    this.client.on('close', () => this.close());
  }

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  async publish({ topic, payload, qos, retain }: Publication, signal: AbortSignal): Promise<void> {
    let fail!: (error: unknown) => void;
    const failed = new Promise((_, reject) => {
      fail = reject;
    });
    signal.addEventListener('abort', () => fail(signal.reason));
    this.waiting.add(fail);
    this.idle.cancel();
    try {
      await Promise.race([failed, this.ready]);
      await Promise.race([failed, this.client.publishAsync(topic, payload, { qos, retain })]);
    } finally {
      this.waiting.delete(fail);
      // A broker that let a message time out gets a new connection next time.
      if (!this.isBusy && signal.aborted) this.close();
      else if (!this.isBusy && this.onClosed) this.idle.start(IDLE_MS);
    }
  }

  close(error: unknown = new Error('the connection was closed')): void {
    if (!this.onClosed) return;
    this.onClosed();
    this.onClosed = undefined;
    this.idle.cancel();
    for (const fail of this.waiting) fail(error);
    this.client.end(true);
  }
}

/** Nodes that name the same broker and login share a connection. */
export class MqttPool {
  private readonly connections = new Map<string, Connection>();
  private readonly clock: Clock;
  private readonly counters: Counters;

  constructor(clock: Clock, counters: Counters) {
    this.clock = clock;
    this.counters = counters;
  }

  publish(broker: Broker, publication: Publication, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const key = JSON.stringify(broker);
    return (this.connections.get(key) ?? this.open(key, broker)).publish(publication, signal);
  }

  close(): void {
    for (const connection of this.connections.values()) connection.close();
  }

  private open(key: string, broker: Broker): Connection {
    if (this.connections.size >= LIMITS.max_mqtt_connections) {
      const unused = [...this.connections.values()].find((connection) => !connection.isBusy);
      if (!unused) {
        this.counters.outbound_refused++;
        throw new Error(`not called, since all ${LIMITS.max_mqtt_connections} connections to brokers are busy`);
      }
      unused.close();
    }
    const connection = new Connection(broker, this.clock, () => this.connections.delete(key));
    this.connections.set(key, connection);
    return connection;
  }
}
