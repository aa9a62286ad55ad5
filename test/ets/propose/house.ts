import assert from 'node:assert/strict';
import { test } from 'node:test';
import { csvOf, proposalsFor } from '../files.ts';

/** A test that an export gives these devices and no others. */
export function house(title: string, outline: string, expected: string) {
  test(title, async () => {
    const lines = expected.split('\n').map((line) => line.trim());
    assert.deepEqual((await proposalsFor(csvOf(outline))).summaries, lines.filter(Boolean));
  });
}
