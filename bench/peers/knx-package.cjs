// The knx package with one callback: no store, no API, no device state.
const knx = require('knx');

const connection = knx.Connection({
  ipAddr: '127.0.0.1',
  ipPort: Number(process.env.KNX_PORT),
  loglevel: 'error',
  handlers: {
    event(service, _source, address, value) {
      if (service === 'GroupValue_Write' && address.startsWith('1/0/') && value[0] === 1) {
        connection.write(`2${address.slice(1)}`, 1, 'DPT1.001');
      }
    },
  },
});
