import { type ChildProcess, execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { eventually } from './eventually.ts';
import { scratchFolder } from './scratch.ts';

/** A machine of its own: a network namespace with a private /run. */
export class Host {
  private readonly children: ChildProcess[] = [];
  private readonly holder = spawn('unshare', [
    ...['--net', '--mount', 'sh', '-c'],
    'mount -t tmpfs run /run && mkdir /run/dbus && ip link set lo up && echo up && exec cat',
  ]);

  static async make() {
    const host = new Host();
    await once(host.holder.stdout, 'data');
    return host;
  }

  get pid() {
    return String(this.holder.pid);
  }

  private entering(command: string[]) {
    return ['--target', this.pid, '--net', '--mount', `--wd=${process.cwd()}`, ...command];
  }

  ip(...commands: string[]) {
    execFileSync('nsenter', this.entering(['ip', '-batch', '-']), { input: commands.join('\n') });
  }

  async run(...command: string[]) {
    return (await promisify(execFile)('nsenter', this.entering(command))).stdout.trim();
  }

  /** `output` gathers both streams. */
  start(...command: string[]) {
    const child = Object.assign(spawn('nsenter', this.entering(command)), { output: '' });
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (child.output += text));
    this.children.push(child);
    return child;
  }

  /** Starts avahi with a system bus of its own. With a name, it publishes that for the host's addresses. */
  async startAvahi(name?: string) {
    const folder = scratchFolder();
    const write = (file: string, text: string) => {
      writeFileSync(join(folder, file), text);
      return join(folder, file);
    };
    // A user namespace has only one user, so avahi's has to be that one.
    for (const file of ['passwd', 'group']) {
      const text = readFileSync(`/etc/${file}`, 'utf8').replace(
        /^avahi:x:\d+(:\d+)?/m,
        (_, gid) => `avahi:x:0${gid ? ':0' : ''}`,
      );
      await this.run('mount', '--bind', write(file, text), `/etc/${file}`);
    }
    const bus = `<busconfig><listen>unix:path=/run/dbus/system_bus_socket</listen><policy context="default">
      <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`;
    const dbus = this.start('dbus-daemon', '--print-address', `--config-file=${write('bus.conf', bus)}`);
    await eventually(() => dbus.output.includes('unix:'), 'the system bus');

    const publishing = name ? 'publish-workstation=no' : 'disable-publishing=yes';
    const settings = `[server]\nhost-name=${name ?? 'observer'}\nuse-ipv6=no\n[publish]\n${publishing}\n`;
    const flags = ['--no-drop-root', '--no-chroot', '--no-rlimits', '--file', write('avahi.conf', settings)];
    const avahi = this.start('avahi-daemon', ...flags);
    await eventually(() => avahi.output.includes('Server startup complete'), 'avahi');
    return avahi;
  }

  close() {
    for (const child of [...this.children, this.holder]) child.kill('SIGKILL');
  }
}

/** An Ethernet switch that touches no other network. */
export class Switch {
  private readonly hosts: Host[] = [];
  private box!: Host;

  static async make() {
    const made = new Switch();
    made.box = await Host.make();
    made.box.ip('link add switch type bridge mcast_snooping 0', 'link set switch up');
    return made;
  }

  /** A host whose eth0 is plugged in. Without an address it is still waiting for DHCP. */
  async addHost(address?: string) {
    const host = await Host.make();
    const port = `port${this.hosts.push(host)}`;
    this.box.ip(`link add ${port} type veth peer name eth0 netns ${host.pid}`, `link set ${port} master switch up`);
    host.ip('link set eth0 up', ...(address ? [`address add ${address}/24 dev eth0`] : []));
    return host;
  }

  close() {
    for (const host of [...this.hosts, this.box]) host.close();
  }
}
