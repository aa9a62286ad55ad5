import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readCoordinates } from '../../runtime/web/settings/coordinates.ts';

test('coordinates are read as maps write them', () => {
  const pairs = {
    '48.137, 11.575': [48.137, 11.575],
    '48,137; 11,575': [48.137, 11.575],
    '−33.87, 151.21': [-33.87, 151.21],
    '33.87° S, 70.65° W': [-33.87, -70.65],
    '11.575° O 48.137° N': [48.137, 11.575],
    '121.4737，31.2304': [31.2304, 121.4737],
  };
  for (const [pasted, expected] of Object.entries(pairs)) assert.deepEqual(readCoordinates(pasted), expected, pasted);
});

test('what is not a pair of decimal degrees is left to the field', () => {
  for (const pasted of ['48.137', '', 'Munich', `48°08'13.2"N 11°34'30.0"E`, '48°08.22 N 11°34.50 E']) {
    assert.equal(readCoordinates(pasted), undefined, pasted);
  }
});
