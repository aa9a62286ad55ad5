import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isOfOlderFlow, takenEdges } from '../../../runtime/web/workflows/flow/run-path.ts';
import { flowOf } from './flows.ts';

function traceOf(triggerUuid: string, exits: Record<string, string | null>): any {
  return { triggerUuid, logs: Object.entries(exits).map(([node_uuid, handle]) => ({ node_uuid, handle })) };
}

test('only the trigger that fired and the branch that was taken light up', () => {
  const flow = flowOf('t1>a', 't2>a', 'a:true>b', 'a:false>c');
  assert.deepEqual([...takenEdges(flow, traceOf('t2', { a: 'false', c: 'output' }))], ['t2>a', 'a:false>c']);
});

test('a logic node that ran does not light the input that was false', () => {
  const flow = flowOf('t>a', 't>b', 'a:true>and', 'b:true>and');
  const trace = traceOf('t', { a: 'true', b: 'false', and: 'false' });
  assert.deepEqual([...takenEdges(flow, trace)], ['t>a', 't>b', 'a:true>and']);
});

test('nothing is lit after a step that failed or still waits, nor a disabled edge', () => {
  const flow = flowOf('t>a', 'a>b', 't>b', 'b>c', 't>c');
  flow.edges[4]!.enabled = false;
  assert.deepEqual([...takenEdges(flow, traceOf('t', { a: null, b: 'output', c: null }))], ['t>a', 't>b', 'b>c']);
});

test('a run through steps that are gone is of an older flow', () => {
  const flow = flowOf('t>a', 'a>b');
  assert.equal(isOfOlderFlow(flow, traceOf('t', { a: 'output' })), false);
  assert.equal(isOfOlderFlow(flow, traceOf('t', { gone: 'output' })), true);
  assert.equal(isOfOlderFlow(flow, traceOf('t0', {})), true);
});
