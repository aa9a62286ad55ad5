import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, test } from 'node:test';
import { eventually } from '../support/eventually.ts';
import { Switch } from '../support/lan-hosts.ts';
import { scratchFolder } from '../support/scratch.ts';

const PATIENCE_S = 60;
const BIN = [process.execPath, 'dist/ycznwl.cjs'];

/** A LAN with a laptop on it, which sees only what avahi makes of the packets. */
async function lanWithLaptop(t) {
  const lan = await Switch.make();
  t.after(() => lan.close());
  const laptop = await lan.addHost('192.0.2.100');
  await laptop.startAvahi();
  const resolve = async (name) => (await laptop.run('avahi-resolve', '-4', '--name', name)).split('\t')[1];
  const resolvesTo = (name, address) =>
    eventually(async () => (await resolve(name)) === address, `${name} is ${address}`, PATIENCE_S);
  return { lan, laptop, resolve, resolvesTo };
}

function serve(host, listen = '0.0.0.0:80') {
  const folder = scratchFolder();
  const gateway = host.start(...BIN, 'serve', '--bus', 'sim://', '--data-dir', folder, '--listen', listen);
  return Object.assign(gateway, { folder });
}

const prints = (child, pattern) =>
  eventually(() => pattern.exec(child.output), `output matches ${pattern}`, PATIENCE_S).catch((error) => {
    throw new Error(`${error.message}\n${child.output}`);
  });

describe('mDNS', { concurrency: true }, () => {
  test('the name appears with the network, follows the address, and is withdrawn on stop', async (t) => {
    const { lan, laptop, resolvesTo } = await lanWithLaptop(t);
    const browser = laptop.start('avahi-browse', '--parsable', '--resolve', '_http._tcp');
    const box = await lan.addHost();
    box.ip('link add docker0 type veth peer name container', 'address add 172.17.0.1/16 dev docker0');
    box.ip('link set container up', 'link set docker0 up');
    const gateway = serve(box);
    await prints(gateway, /waiting for a network/);

    box.ip('address add 192.0.2.10/24 dev eth0');
    await resolvesTo('ycznwl.local', '192.0.2.10');
    await prints(browser, /^=;eth0;IPv4;ycznwl;[^;]+;local;ycznwl\.local;192\.0\.2\.10;80;"path=\/"$/m);

    box.ip('address flush dev eth0', 'address add 192.0.2.20/24 dev eth0');
    await resolvesTo('ycznwl.local', '192.0.2.20');
    assert.doesNotMatch(gateway.output + browser.output, /172\.17\.0\.1/);
    assert.doesNotMatch(browser.output, /^-;/m, 'the service stays listed while its address changes');

    gateway.kill('SIGTERM');
    assert.deepEqual(await once(gateway, 'exit'), [0, null]);
    await prints(browser, /^-;eth0;IPv4;ycznwl;/m);
  });

  test('a second gateway takes another name, and its doctor says which', async (t) => {
    const { lan, resolve, resolvesTo } = await lanWithLaptop(t);
    await prints(serve(await lan.addHost('192.0.2.10')), /ycznwl\.local is 192\.0\.2\.10/);
    const box = await lan.addHost('192.0.2.20');
    const second = serve(box);

    await prints(second, /another device holds ycznwl\.local/);
    await resolvesTo('ycznwl-2.local', '192.0.2.20');
    assert.equal(await resolve('ycznwl.local'), '192.0.2.10');
    const doctor = box.start(...BIN, 'doctor', '--data-dir', second.folder);
    await prints(doctor, /mDNS +ycznwl\.local is another device, 192\.0\.2\.10; this gateway is ycznwl-2\.local/);
  });

  test('two gateways that meet with the same name end up with one each', async (t) => {
    const { lan, resolve } = await lanWithLaptop(t);
    const boxes = [await lan.addHost('192.0.2.10'), await lan.addHost('192.0.2.20')];
    const gateways = boxes.map((box) => serve(box));

    await eventually(
      () => gateways.some(({ output }) => output.includes('ycznwl-2.local is')),
      'a new name',
      PATIENCE_S,
    );
    const addresses = [await resolve('ycznwl.local'), await resolve('ycznwl-2.local')];
    assert.deepEqual(addresses.sort(), ['192.0.2.10', '192.0.2.20']);
  });

  for (const hostName of ['raspberrypi', 'ycznwl']) {
    test(`beside an avahi that calls the machine ${hostName}, both keep their names`, async (t) => {
      const { lan, resolvesTo } = await lanWithLaptop(t);
      const box = await lan.addHost('192.0.2.10');
      const avahi = await box.startAvahi(hostName);
      const gateway = serve(box);

      await prints(gateway, /ycznwl\.local is 192\.0\.2\.10/);
      await resolvesTo('ycznwl.local', '192.0.2.10');
      await resolvesTo(`${hostName}.local`, '192.0.2.10');
      assert.doesNotMatch(avahi.output, /conflict/i);
    });
  }

  test('a port that is held, broken packets and a vanishing interface cost only the name', async (t) => {
    const { lan, laptop, resolvesTo } = await lanWithLaptop(t);
    const box = await lan.addHost('192.0.2.10');
    const squatter = box.start('socat', '-d', '-d', '-u', 'UDP4-RECV:5353', 'OPEN:/dev/null');
    await prints(squatter, /starting data transfer/);
    const gateway = serve(box);
    await prints(gateway, /mDNS: eth0: .*EADDRINUSE/);
    squatter.kill();
    await resolvesTo('ycznwl.local', '192.0.2.10');

    const answers = await laptop.run(process.execPath, '--import', 'tsx', 'test/system/mdns-peer.ts');
    assert.deepEqual(JSON.parse(answers), { ipv4: [{ address: '192.0.2.10', ttl: 10 }], ipv6: 'ENODATA' });

    box.ip('link delete eth0');
    await prints(gateway, /waiting for a network/);
    assert.equal(gateway.exitCode, null);
  });
});
