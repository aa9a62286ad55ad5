import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import { type Gateway, startGateway } from '../../runtime/gateway.ts';
import { ApiClient } from './api-client.ts';
import { ManualClock } from './manual-clock.ts';
import { scratchFolder } from './scratch.ts';
import { ScriptedLink } from './scripted-link.ts';

export interface HouseOptions {
  /** As if set by flags; undefined leaves one unset. The bus `sim://` or a real URL replaces the scripted link. */
  settings?: Record<string, unknown>;
  folder?: string;
  clock?: ManualClock;
}

const SCRIPTED_BUS = 'tunnel://127.0.0.1:9';

/** A whole gateway in this process: a real store and real HTTP, on a manual clock and a scripted link. */
export class House extends ApiClient {
  readonly clock: ManualClock;
  readonly folder: string;
  readonly link = new ScriptedLink();
  /** Each as "level: message". */
  readonly logs: string[] = [];
  gateway!: Gateway;
  private readonly settings: Record<string, unknown>;

  constructor({ settings, folder = scratchFolder(), clock = new ManualClock() }: HouseOptions = {}) {
    super();
    this.clock = clock;
    this.folder = folder;
    const usual = { bus: SCRIPTED_BUS, listen: '127.0.0.1:0', data_dir: folder, 'time.trust_clock': true };
    this.settings = { ...usual, ...settings };
  }

  /** Started, with an admin token, and stopped when the test ends. No request may have met a fault by then. */
  static async start(t: Pick<TestContext, 'after'>, options?: HouseOptions) {
    const house = new House(options);
    await house.start();
    t.after(async () => {
      await house.stop();
      assert.equal(house.gateway.api.handler.counters.http_faults, 0, house.logs.join('\n'));
    });
    house.token = (await house.parts.tokens.create('test', 'admin')).token;
    return house;
  }

  get parts() {
    return this.gateway.parts;
  }

  async start() {
    const given = Object.entries(this.settings).filter(([, value]) => value !== undefined);
    const write = (level: string) => (message: string) => void this.logs.push(`${level}: ${message}`);
    this.gateway = await startGateway({
      fixed: Object.fromEntries(given.map(([key, value]) => [key, { value, source: 'a test' }])),
      clock: this.clock,
      log: { debug: write('debug'), info: write('info'), warn: write('warn'), error: write('error') },
      ...(this.settings.bus === SCRIPTED_BUS && { openLink: async () => this.link }),
    });
    this.url = this.gateway.http.url;
  }

  async stop() {
    this.link.holdsConfirmations = false;
    this.link.confirm();
    await this.gateway.stop();
  }

  /** A clean stop, `downMs` of darkness, and a start on the same data. */
  async restart(downMs = 0) {
    await this.stop();
    await this.clock.advance(downMs);
    await this.start();
  }

  /** Lets confirmations and what follows from them happen, with no time passing. */
  settle() {
    return this.clock.advance(0);
  }

  /** Another device writes; resolves with what the gateway has sent in answer. */
  async press(...telegram: Parameters<ScriptedLink['receive']>) {
    this.link.receive(...telegram);
    await this.settle();
    return this.link.take();
  }
}
