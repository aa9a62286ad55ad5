import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  formatGroupAddress,
  formatIndividualAddress,
  parseGroupAddress,
  readGroupAddress,
} from '../../runtime/knx/address.ts';
import { KnxError } from '../../runtime/knx/knx-error.ts';

test('three levels, two levels and free style name the same address', () => {
  for (const spelling of ['1/2/3', '1/515', '2563', 2563, ' 1 / 2 / 3 ', '01/02/003']) {
    assert.equal(parseGroupAddress(spelling), 0x0a03, String(spelling));
  }
});

test('every address survives being written and read in each style', () => {
  for (let address = 1; address <= 0xffff; address++) {
    assert.equal(readGroupAddress(formatGroupAddress(address)), address);
    assert.equal(readGroupAddress(`${Math.floor(address / 2048)}/${address % 2048}`), address);
    assert.equal(readGroupAddress(String(address)), address);
  }
  assert.equal(formatGroupAddress(0xffff), '31/7/255');
});

test('a part that is too large is refused, not carried into its neighbour', () => {
  for (const spelling of ['32/0/0', '1/8/0', '1/2/256', '32/1', '1/2048', '65536', 65536]) {
    assert.equal(readGroupAddress(spelling), undefined, String(spelling));
  }
});

test('the broadcast address and other text are refused in words', () => {
  for (const spelling of [
    '0/0/0',
    '0/0',
    0,
    '',
    '1//3',
    '1/2/',
    '1/2/3/4',
    '1.2.3',
    '1/-/-',
    '-1',
    1.5,
    '0x10',
    '1e3',
  ]) {
    assert.throws(
      () => parseGroupAddress(spelling),
      (error) => error instanceof KnxError && /is not a group address from 0\/0\/1/.test(error.message),
      String(spelling),
    );
  }
});

test('an individual address is area.line.device', () => {
  assert.deepEqual([0, 0x1105, 0xffff].map(formatIndividualAddress), ['0.0.0', '1.1.5', '15.15.255']);
});
