import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/scratch.ts';
import { Card, tool } from './card.ts';

tool('test/support/install-packages', 'device-tree-compiler');
const card = new Card('4G');
const root = card.rootFolders('/etc', '/var', '/root', '/home');
const textOf = (path) => readFileSync(join(root, path), 'utf8');

/** The device tree that a board's firmware would hand to the kernel, as a way to look up its properties. */
function deviceTree(board, ...overlays) {
  let tree = card.bootFile(`${board}.dtb`);
  for (const overlay of overlays) {
    const merged = join(scratchFolder(), 'merged');
    tool('fdtoverlay', '-i', tree, '-o', merged, card.bootFile(`overlays/${overlay}.dtbo`));
    tree = merged;
  }
  const get = (node, property) => tool('fdtget', tree, node, property).trim();
  const source = () => tool('dtc', '-q', '--sort', '-I', 'dtb', tree);
  return { get, source, labelled: (label) => get('/__symbols__', label) };
}

const overlayFor = (section) => new RegExp(`\\[${section}\\]\\ndtoverlay=(.+)`).exec(card.bootText('config.txt'))![1];

test('no account has a password, and no key or machine id is baked in', () => {
  const accounts = textOf('etc/shadow').trim().split('\n');
  assert.ok(accounts.some((line) => line.startsWith('admin:')));
  for (const line of accounts) assert.match(line, /^[^:]+:[!*]+:/);
  assert.equal(textOf('etc/machine-id'), '');
  const secrets = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /ssh_host_|authorized_keys|random-seed|credential\.secret|dbus\/machine-id|lib\/ycznwl\//.test(path),
  );
  assert.deepEqual(secrets, []);
});

test("the building machine's mirror is not left behind", () => {
  // Sources that were asked for with IMAGE_APT_SOURCES are the one place for a URL of Debian's archive.
  const search = ['-rlE', '--exclude-dir=sources.list.d', '^(deb|URIs:) .*://|Acquire::.*Proxy', root];
  assert.equal(spawnSync('grep', search, { encoding: 'utf8' }).stdout, '');
  assert.deepEqual(readdirSync(join(root, 'var/lib/apt/lists')), []);
  assert.deepEqual(readdirSync(join(root, 'var/log')), []);
});

test('the boot partition has firmware for the Pi 3 and 4, a settings file, and no serial console', () => {
  for (const name of ['bootcode.bin', 'start.elf', 'fixup.dat', 'start4.elf', 'fixup4.dat']) card.bootFile(name);
  assert.equal(
    card.bootText('ycznwl.toml').replaceAll('\r\n', '\n'),
    readFileSync('config/ycznwl.example.toml', 'utf8'),
  );
  assert.deepEqual(card.kernel().commandLine.match(/console=\S+/g), ['console=tty0']);
});

test("the initramfs has the drivers for each board's card slot", () => {
  // Modules are compressed one by one, so the archive that holds them is not, and shows their names.
  const archive = readFileSync(card.kernel().initramfs);
  const modules = [
    'bcm2835',
    'sdhci-iproc',
    'sdhci-brcmstb',
    'pinctrl-brcmstb-bcm2712',
    'gpio-brcmstb',
    'gpio-regulator',
  ];
  for (const name of modules) assert.ok(archive.includes(`/${name}.ko`), name);
});

for (const [board, section] of [
  ['bcm2837-rpi-3-b', 'pi3'],
  ['bcm2837-rpi-3-b-plus', 'pi3'],
  ['bcm2711-rpi-4-b', 'pi4'],
]) {
  test(`on ${board}, ttyAMA0 is the full UART on the header`, () => {
    const { get, labelled } = deviceTree(board, overlayFor(section));
    assert.match(get('serial0', 'compatible'), /arm,pl011/);
    assert.equal(get('serial0', 'pinctrl-0'), get(labelled('uart0_gpio14'), 'phandle'));
    assert.deepEqual(
      ['serial0', 'serial0/bluetooth', 'serial1'].map((node) => get(node, 'status')),
      ['okay', 'disabled', 'disabled'],
    );
  });
}

test("on the Pi 5, ttyAMA0 is the RP1's UART on the header", () => {
  const { get, labelled } = deviceTree('bcm2712-rpi-5-b', overlayFor('pi5'));
  assert.ok(get('/aliases', 'serial0').startsWith(labelled('pci_ep_bus')));
  assert.match(get('serial0', 'compatible'), /arm,pl011/);
  assert.equal(get('serial0', 'pinctrl-0'), get(`${labelled('rp1_gpio')}/knx-uart-state`, 'phandle'));
});

test("with its overlay, a later Pi 5 gets the kernel's own device tree for that chip", () => {
  const hardware = ({ source }) => source().replace(/^\s*gpio-line-names.*\n/gm, '');
  assert.equal(hardware(deviceTree('bcm2712-rpi-5-b', 'bcm2712d0')), hardware(deviceTree('bcm2712-d-rpi-5-b')));
});
