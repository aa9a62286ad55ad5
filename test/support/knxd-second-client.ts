/**
 * The knx package on a tunnel of knxd, as a child process. Given `{ address, dpt, value }` it replies `{ address }`,
 * then answers reads of that address with the value, and reports each write to it as `{ address, value }`.
 */
import knx from 'knx';
import datapoints from 'knx/src/dptlib/index.js';

const connection = new knx.Connection({
  ipAddr: '127.0.0.1',
  loglevel: 'error',
  handlers: { connected: () => process.send!({}) },
});

process.on('disconnect', () => process.exit());
process.on('message', ({ address, dpt, value }: any) => {
  connection.on(`GroupValue_Read_${address}`, () => connection.respond(address, value, `DPT${dpt}`));
  connection.on(`GroupValue_Write_${address}`, (_source, bytes) => {
    const heard = datapoints.fromBuffer(bytes, datapoints.resolve(`DPT${dpt}`));
    // The package leaves the padding on a text.
    process.send!({ address, value: typeof heard === 'string' ? heard.replace(/\0+$/, '') : heard });
  });
  process.send!({ address });
});
