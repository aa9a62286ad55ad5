import assert from 'node:assert/strict';
import { test } from 'node:test';
import { matchesFilter } from '../../runtime/mqtt/topics.ts';

test('filters match as a broker matches them', () => {
  // biome-ignore format: a table
  const cases = [
    ['a/b', 'a/b', true], ['a/b', 'a/B', false], ['a/b', 'a/b/c', false], ['a/b/c', 'a/b', false],
    ['a/+', 'a/b', true], ['a/+', 'a/', true], ['a/+', 'a', false], ['a/+', 'a/b/c', false], ['+/+', '/a', true],
    ['a/#', 'a', true], ['a/#', 'a/b/c', true], ['a/#', 'ab', false], ['#', 'a/b', true],
    ['#', '$SYS/load', false], ['+/load', '$SYS/load', false], ['$SYS/#', '$SYS/load', true],
  ] as const;
  for (const [filter, topic, matches] of cases)
    assert.equal(matchesFilter(filter, topic), matches, `${filter} ${topic}`);
});
