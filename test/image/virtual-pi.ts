import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import { type Card, tool } from './card.ts';

const CONSOLE_LOG = 'build/image-console.log';
const PATIENCE_S = 1800;

/** The log goes to a console that a Pi lacks, and systemd gets the patience that emulation needs. */
const EMULATION_ARGUMENTS = [
  'console=hvc0',
  `systemd.default_device_timeout_sec=${PATIENCE_S}`,
  `systemd.default_timeout_start_sec=${PATIENCE_S}`,
];

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

/** QEMU's generic board with a Pi 3's processor and the least memory of any Pi. Its network reaches nothing. */
export class VirtualPi {
  url = '';
  private qemu?: ChildProcess;
  private sshPort = 0;
  private readonly key: string;
  private readonly card: Card;
  private readonly uart: string;

  /** `uart` is the terminal that the guest's /dev/ttyAMA0 is wired to. */
  constructor(card: Card, uart: string) {
    tool('test/support/install-packages', 'qemu-system-arm', 'openssh-client');
    this.card = card;
    this.uart = uart;
    this.key = join(card.folder, 'key');
    tool('ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', this.key);
    card.saveBootFile('authorized_keys', readFileSync(`${this.key}.pub`, 'utf8').replace('\n', '\r\n'));
  }

  async powerOn() {
    const { image, initramfs, commandLine } = this.card.kernel();
    const httpPort = await freePort();
    this.sshPort = await freePort();
    this.url = `http://127.0.0.1:${httpPort}`;
    const forwards = `hostfwd=tcp:127.0.0.1:${httpPort}-:80,hostfwd=tcp:127.0.0.1:${this.sshPort}-:22`;
    const options = [
      ['-machine', 'virt', '-cpu', 'cortex-a53', '-smp', '2', '-m', '512', '-nodefaults', '-display', 'none'],
      ['-kernel', image, '-initrd', initramfs, '-append', [commandLine, ...EMULATION_ARGUMENTS].join(' ')],
      ['-drive', `file=${this.card.path},format=raw,if=virtio`, '-device', 'virtio-rng-pci'],
      ['-netdev', `user,id=lan,restrict=on,${forwards}`, '-device', 'virtio-net-pci,netdev=lan,romfile='],
      ['-chardev', `serial,id=uart,path=${this.uart}`, '-serial', 'chardev:uart'],
      ['-chardev', `file,id=log,path=${CONSOLE_LOG}`, '-device', 'virtio-serial-pci'],
      ['-device', 'virtconsole,chardev=log'],
    ];
    this.qemu = spawn('qemu-system-aarch64', options.flat(), { stdio: ['ignore', 'inherit', 'inherit'] });
    await this.until('systemctl is-system-running | grep -E "running|degraded"');
  }

  async pullPlug() {
    if (this.qemu?.kill('SIGKILL')) await once(this.qemu, 'exit');
  }

  /** Runs a shell command as the user admin. */
  async run(command: string, input?: Buffer) {
    const options = [
      ...['BatchMode=yes', 'IdentitiesOnly=yes', 'ConnectTimeout=60', 'LogLevel=error'],
      ...['StrictHostKeyChecking=accept-new', 'HostKeyAlias=ycznwl', `UserKnownHostsFile=${this.key}.hosts`],
    ];
    const login = ['-F', 'none', '-i', this.key, '-p', String(this.sshPort), ...options.map((option) => `-o${option}`)];
    const running = promisify(execFile)('ssh', [...login, 'admin@127.0.0.1', command]);
    running.child.stdin!.on('error', () => {}).end(input);
    return (await running).stdout.trim();
  }

  /** Repeats a shell command until it succeeds. */
  async until(command: string) {
    const deadline = Date.now() + PATIENCE_S * 1000;
    for (;;) {
      try {
        return await this.run(command);
      } catch (cause) {
        if (Date.now() > deadline || this.qemu?.exitCode !== null) {
          throw new Error(`"${command}" did not succeed; see ${CONSOLE_LOG}`, { cause });
        }
      }
      await pause(5000);
    }
  }
}
