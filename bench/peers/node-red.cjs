// Node-RED with its editor on, and one flow: telegrams from knxultimate → a switch node → a write.
const { mkdtempSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { join } = require('node:path');
const { KNXClient } = require('knxultimate');
const RED = require('node-red');

const client = new KNXClient({
  hostProtocol: 'TunnelUDP',
  ipAddr: '127.0.0.1',
  ipPort: Number(process.env.KNX_PORT),
  localIPAddress: '127.0.0.1',
  // The shortest that it allows.
  KNXQueueSendIntervalMilliseconds: 20,
  loglevel: 'disable',
});

const listen = `
  const client = global.get('client');
  client.on('indication', ({ cEMIMessage: frame }, isEcho) => {
    if (!isEcho) node.send({ topic: frame.dstAddress.toString(), payload: frame.npdu.dataValue[0] });
  });
  client.Connect();`;
const write = `global.get('client').write('2' + msg.topic.slice(1), true, '1.001');`;
const isPress = { t: 'regex', v: '^1/0/', vt: 'str' };
const flow = [
  { id: 'tab', type: 'tab' },
  { id: 'in', z: 'tab', type: 'function', func: '', initialize: listen, outputs: 1, wires: [['press']] },
  { id: 'press', z: 'tab', type: 'switch', property: 'topic', rules: [isPress], outputs: 1, wires: [['out']] },
  { id: 'out', z: 'tab', type: 'function', func: write, outputs: 0, wires: [] },
];

const userDir = mkdtempSync(join(process.env.SCRATCH, 'node-red-'));
writeFileSync(join(userDir, 'flows.json'), JSON.stringify(flow));
const server = createServer();
RED.init(server, {
  userDir,
  flowFile: 'flows.json',
  functionGlobalContext: { client },
  logging: { console: { level: 'error' } },
  telemetry: { enabled: false },
});
server.on('request', RED.httpAdmin).listen(0, '127.0.0.1', () => RED.start());
