import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { moveSteps } from '../../../runtime/web/workflows/flow/edits.ts';
import {
  COLUMN_PITCH,
  freePlace,
  isUnplaced,
  ROW_PITCH,
  STEP_SIZE,
  tidy,
} from '../../../runtime/web/workflows/flow/layout.ts';
import { findStep, stepsOf } from '../../../runtime/web/workflows/flow/steps.ts';
import { flowOf } from './flows.ts';

function cells(...wires: string[]) {
  const steps = stepsOf(tidy(flowOf(...wires)));
  return Object.fromEntries(steps.map((step) => [step.uuid, [step.pos_x / COLUMN_PITCH, step.pos_y / ROW_PITCH + 0]]));
}

const overlap = (a, b) =>
  Math.abs(a.pos_x - b.pos_x) < STEP_SIZE.width && Math.abs(a.pos_y - b.pos_y) < STEP_SIZE.height;

const wires = fc.array(
  fc.tuple(
    fc.constantFrom('t1', 't2', ...'abcdefgh'),
    fc.constantFrom('', ':true', ':false'),
    fc.constantFrom(...'abcdefgh'),
  ),
  { minLength: 1, maxLength: 24 },
);
const written = ([source, handle, target]: string[]) => `${source}${handle}>${target}`;

test('a chain is a straight line, whatever the order of its nodes', () => {
  assert.deepEqual(cells('b>c', 'a>b', 't>a'), { t: [0, 0], a: [1, 0], b: [2, 0], c: [3, 0] });
});

test('branches part around their source, true above false, and meet again', () => {
  const { yes, no, join } = cells('t>a', 'a:false>no', 'a:true>yes', 'no>join', 'yes>join');
  assert.deepEqual({ yes, no, join }, { yes: [2, -0.5], no: [2, 0.5], join: [3, 0] });
});

test('a step makes way for an edge that crosses its column', () => {
  assert.notEqual(cells('t>a', 'a>b', 't>b').a![1], 0);
});

test('an empty flow, and edges that lead nowhere, are laid out too', () => {
  assert.deepEqual(tidy(flowOf()), flowOf());
  const flow = flowOf('t>a', 'gone>a', 'a>lost', 'a>t');
  flow.nodes = flow.nodes.filter(({ uuid }) => uuid === 'a');
  assert.deepEqual(
    stepsOf(tidy(flow)).map((step) => step.pos_x),
    [0, COLUMN_PITCH],
  );
});

test('no two steps overlap, even with cycles, and tidying again moves nothing', () => {
  const holds = (edges: string[][]) => {
    const tidied = tidy(flowOf(...edges.map(written)));
    const steps = stepsOf(tidied);
    for (const a of steps)
      assert.ok(Number.isFinite(a.pos_x + a.pos_y) && !steps.some((b) => a !== b && overlap(a, b)));
    assert.deepEqual(tidy(tidied), tidied);
  };
  fc.assert(fc.property(wires, holds), { seed: 6, numRuns: 300 });
});

test('without cycles, every edge runs to the right', () => {
  const holds = (edges: string[][]) => {
    const flow = tidy(flowOf(...edges.filter(([from, , to]) => from![0] === 't' || from! > to!).map(written)));
    for (const edge of flow.edges)
      assert.ok(findStep(flow, edge.source_uuid)!.pos_x < findStep(flow, edge.target_uuid)!.pos_x);
  };
  fc.assert(fc.property(wires, holds), { seed: 6, numRuns: 300 });
});

test('only a flow whose steps all lie on one spot counts as unplaced', () => {
  assert.equal(isUnplaced(flowOf('t>a')), true);
  assert.equal(isUnplaced(flowOf('t')), false);
  assert.equal(isUnplaced(moveSteps(flowOf('t>a', 'a>b'), new Map([['b', { x: 0, y: 90 }]]))), false);
});

test('a new step goes below those that are in its way', () => {
  const flow = moveSteps(flowOf('t>a'), new Map([['a', { x: 16, y: ROW_PITCH }]]));
  assert.deepEqual(freePlace(flow, { x: 0, y: 0 }), { x: 0, y: 2 * ROW_PITCH });
  assert.deepEqual(freePlace(flow, { x: COLUMN_PITCH + 1, y: 3 }), { x: COLUMN_PITCH, y: 0 });
});
