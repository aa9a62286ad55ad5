import assert from 'node:assert/strict';
import { test } from 'node:test';
import { recalledScene } from '../../runtime/web/scenes/recalled-scene.ts';

const heard = (changes: object, expectedDpt = '18.001') =>
  recalledScene(
    { service: 'write', outgoing: false, short: false, payload: '03', dpt: null, ...changes } as any,
    expectedDpt,
  );

test('a scene button is learned at both ends of its range', () => {
  assert.equal(heard({ payload: '00', dpt: '17.001' }), 0);
  assert.equal(heard({ payload: '3f', dpt: '18' }), 63);
});

test('other traffic is not taken for the button', () => {
  const others = [
    { payload: '83' },
    { payload: '40' },
    { payload: '0c33' },
    { short: true },
    { dpt: '5.001' },
    { dpt: '1.001' },
    { service: 'response' },
    { outgoing: true },
  ];
  for (const other of others) assert.equal(heard(other), undefined, JSON.stringify(other));
});

test('an on-off button is learned only from one bit', () => {
  assert.equal(heard({ short: true, payload: '00' }, '1.001'), 0);
  assert.equal(heard({ short: true, payload: '09' }, '1.001'), undefined);
  assert.equal(heard({ short: true, payload: '01', dpt: '3.007' }, '1.001'), undefined);
  assert.equal(heard({ payload: '01' }, '1.001'), undefined);
});
