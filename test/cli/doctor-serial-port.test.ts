import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { checkSerialPort } from '../../runtime/cli/doctor/serial-port.ts';
import { scratchFolder } from '../support/scratch.ts';

const PI_4 = { 'proc/device-tree/model': 'Raspberry Pi 4 Model B Rev 1.4\0' };
const PI_5 = { 'proc/device-tree/model': 'Raspberry Pi 5 Model B Rev 1.0\0' };
const UART = { 'dev/ttyAMA0': '' };

/** Checks a port on a machine that has these files. A content of `-> NAME` makes a link. */
async function check(port: string, files: Record<string, string>) {
  const root = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    if (content.startsWith('-> ')) symlinkSync(content.slice(3), join(root, name));
    else writeFileSync(join(root, name), content);
  }
  const { level, text, advice } = await checkSerialPort(`tpuart://${port}`, root);
  return `${level}: ${text} | ${advice}`;
}

test('the full UART passes, also beside a login prompt on another port', async () => {
  const getty = { 'proc/7/comm': 'agetty\n', 'proc/7/cmdline': 'agetty\0ttyAMA01\0' };
  assert.match(await check('/dev/ttyAMA0', { ...PI_4, ...UART, ...getty }), /^ok/);
});

test('a link to the mini UART is seen through, but only a Pi has one', async () => {
  const files = { 'dev/ttyS0': '', 'dev/serial0': '-> ttyS0' };
  assert.match(await check('/dev/serial0', { ...PI_4, ...files }), /^FAIL.*\(ttyS0\) is the mini UART.*disable-bt/);
  assert.match(await check('/dev/serial0?chip=ncn5120', { ...PI_4, ...files }), /^ok/);
  assert.match(await check('/dev/serial0', files), /^ok/);
});

test("the Pi 5's debug header is not the header", async () => {
  const files = { ...PI_5, 'dev/ttyAMA10': '', 'dev/serial0': '-> ttyAMA10' };
  assert.match(await check('/dev/serial0', files), /^FAIL.*debug header.*uart0-pi5/);
  assert.match(await check('/dev/ttyAMA0', files), /^FAIL.*does not exist.*uart0-pi5/);
});

test('a console or a login prompt on the port is named, with the cure', async () => {
  const console = { 'sys/class/tty/console/active': 'tty0 ttyAMA0\n' };
  assert.match(await check('/dev/ttyAMA0', { ...UART, ...console }), /^FAIL.*console.*cmdline\.txt/);
  const getty = { 'proc/7/comm': 'agetty\n', 'proc/7/cgroup': '0::/system.slice/serial-getty@ttyAMA0.service\n' };
  assert.match(await check('/dev/ttyAMA0', { ...UART, ...getty }), /^FAIL.*agetty.*mask --now serial-getty@ttyAMA0/);
  const knxd = { 'proc/8/comm': 'knxd\n', 'proc/8/cmdline': 'knxd\0-b\0tpuarts:/dev/ttyAMA0\0' };
  assert.match(await check('/dev/ttyAMA0', { ...UART, ...knxd }), /^FAIL.*in use by knxd/);
});

test('a missing stick lists the ports that there are', async () => {
  const files = { 'sys/class/tty/ttyUSB0/device': '' };
  assert.match(await check('/dev/knx', files), /^FAIL.*does not exist.*has \/dev\/ttyUSB0/);
});
