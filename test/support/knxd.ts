import assert from 'node:assert/strict';
import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { TestContext } from 'node:test';
import { promisify } from 'node:util';
import { eventually } from './eventually.ts';
import { scratchFolder } from './scratch.ts';

/** Where test/support/isolated puts this machine. */
export const LAN_ADDRESS = '192.0.2.1';
const ROLL_CALL = '31/7/254';

export interface KnxdOptions {
  /** The lines of the bus section; a bus with no devices by default. */
  bus?: string[];
  routing?: boolean;
  /** Tunnels and tools share these addresses. */
  clients?: number;
}

export function assertIsolated() {
  const addresses = networkInterfaces().lan0?.map(({ address }) => address);
  assert.ok(addresses?.includes(LAN_ADDRESS), 'this test multicasts: run it under test/support/isolated');
}

async function end(child: ChildProcess | undefined, signal: NodeJS.Signals) {
  if (child?.kill(signal)) await once(child, 'close');
}

/** Debian's knxd as an independent bus and IP interface on port 3671, with knxtool as its panel. It ends with the test. */
export async function startKnxd(
  t: TestContext,
  { bus = ['driver = dummy'], routing = false, clients = 20 }: KnxdOptions = {},
) {
  assertIsolated();
  const folder = scratchFolder();
  const socket = join(folder, 'tools');
  const sections = {
    main: ['name = Test bus', 'addr = 1.1.100', `client-addrs = 1.1.101:${clients}`, 'connections = line,ip,tools'],
    line: bus,
    ip: ['server = ets_router', 'discover = true', 'tunnel = tunnels', ...(routing ? ['router = routing'] : [])],
    tunnels: [],
    routing: [],
    tools: ['server = knxd_unix', `path = ${socket}`],
  };
  const settings = Object.entries(sections).flatMap(([name, lines]) => [`[${name}]`, ...lines]);
  writeFileSync(join(folder, 'knxd.ini'), `${settings.join('\n')}\n`);

  let daemon: ChildProcess | undefined;
  const watchers: ChildProcess[] = [];
  const tool = (command: string, ...args: string[]) =>
    promisify(execFile)('knxtool', [command, `local:${socket}`, ...args]);

  async function start() {
    rmSync(socket, { force: true });
    daemon = spawn('knxd', [join(folder, 'knxd.ini')], { stdio: 'ignore' });
    await once(daemon, 'spawn');
    await eventually(() => existsSync(socket), 'knxd starts');
  }

  /** Writes as a panel would: a number in the six-bit form, or bytes. */
  async function write(address: string, payload: number | number[]) {
    const digits = [payload].flat().map((byte) => byte.toString(16));
    await tool(typeof payload === 'number' ? 'groupswrite' : 'groupwrite', address, ...digits);
  }

  /** Returns a growing list of lines such as `Write 1/1/1 01`. The watcher is known to listen by then. */
  async function watch() {
    const lines: string[] = [];
    let isListening = false;
    const watcher = spawn('stdbuf', ['-oL', 'knxtool', 'groupsocketlisten', `local:${socket}`], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    watchers.push(watcher);
    createInterface(watcher.stdout).on('line', (line) => {
      if (line.includes(ROLL_CALL)) isListening = true;
      else
        lines.push(
          line
            .replace(/ from \S+ to/, '')
            .replace(':', '')
            .trim(),
        );
    });
    await eventually(() => isListening || write(ROLL_CALL, 0), 'knxtool listens');
    return lines;
  }

  t.after(() => Promise.all([...watchers, daemon].map((child) => end(child, 'SIGKILL'))));
  await start();
  return { start, kill: () => end(daemon, 'SIGKILL'), write, watch };
}
