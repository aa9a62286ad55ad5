import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { connectAsync, type IClientPublishOptions } from 'mqtt';
import { eventually } from './eventually.ts';
import { scratchFolder } from './scratch.ts';

export interface SeenMessage {
  topic: string;
  payload: string;
  /** As it was published. */
  retain: boolean;
  qos: number;
}

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/**
 * A real broker on loopback, which ends with the test. It keeps nothing on disk, so `kill` loses every retained message.
 * Its three listeners share their topics: `url` is open, `passwordUrl` wants `username` and `password`, and `tlsUrl` is
 * open behind a self-signed certificate (`caFile`) for 127.0.0.1 and localhost.
 */
export async function startMosquitto(t: Pick<TestContext, 'after'>) {
  const folder = scratchFolder();
  const [port, passwordPort, tlsPort] = await freePorts(3);
  const username = 'gateway';
  const password = 'p@ss:wörd/1';
  const caFile = join(folder, 'cert.pem');
  const url = `mqtt://127.0.0.1:${port}`;

  const run = (command: string, ...args: string[]) => execFileSync(command, args, { cwd: folder, stdio: 'pipe' });
  run('mosquitto_passwd', '-b', '-c', 'passwords', username, password);
  run(
    'openssl',
    ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost'.split(' '),
    ...'-addext subjectAltName=IP:127.0.0.1,DNS:localhost -keyout key.pem -out cert.pem'.split(' '),
  );
  writeFileSync(
    join(folder, 'mosquitto.conf'),
    `per_listener_settings true
user ${userInfo().username}
max_queued_messages 10000
listener ${port} 127.0.0.1
allow_anonymous true
listener ${passwordPort} 127.0.0.1
password_file passwords
listener ${tlsPort} 127.0.0.1
allow_anonymous true
certfile cert.pem
keyfile key.pem
`,
  );

  let broker: ChildProcess | undefined;
  let log = '';
  const killNow = () => broker?.kill('SIGKILL');

  async function start() {
    const from = log.length;
    broker = spawn('mosquitto', ['-c', 'mosquitto.conf'], {
      cwd: folder,
      env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    broker.stderr!.on('data', (chunk) => {
      log += chunk;
    });
    await once(broker, 'spawn');
    await eventually(() => log.includes(' running', from) || broker!.exitCode !== null, 'Mosquitto starts');
    if (broker.exitCode !== null) throw new Error(`Mosquitto ended: ${log.slice(from)}`);
  }

  async function kill() {
    if (killNow()) await once(broker!, 'close');
  }

  /** Another client of the broker, which records what matches `filter`. It does not come back after `kill`. */
  async function watch(filter = '#') {
    const client = await connectAsync(url, { protocolVersion: 5, reconnectPeriod: 0 });
    const messages: SeenMessage[] = [];
    client.on('error', () => {});
    client.on('message', (topic, payload, { retain, qos }) => {
      messages.push({ topic, payload: payload.toString(), retain, qos });
    });
    t.after(() => void client.end(true));
    await client.subscribeAsync(filter, { qos: 2, rap: true });
    return {
      messages,
      /** The payload last seen on a topic. */
      latest: (topic: string) => messages.findLast((message) => message.topic === topic)?.payload,
      publish: (topic: string, payload: string | Buffer, options: IClientPublishOptions = {}) =>
        client.publishAsync(topic, payload, { qos: 1, ...options }),
    };
  }

  process.on('exit', killNow);
  t.after(async () => {
    await kill();
    process.off('exit', killNow);
  });
  await start();
  return {
    url,
    passwordUrl: `mqtt://127.0.0.1:${passwordPort}`,
    tlsUrl: `mqtts://127.0.0.1:${tlsPort}`,
    port: port!,
    passwordPort: passwordPort!,
    tlsPort: tlsPort!,
    username,
    password,
    caFile,
    log: () => log,
    start,
    kill,
    watch,
  };
}
