import assert from 'node:assert/strict';
import { test } from 'node:test';
import { WORKFLOW_DEFAULTS } from '../../../runtime/automation/workflow-schema.ts';
import { contentsOf, Draft } from '../../../runtime/web/workflows/flow/draft.ts';
import { remove } from '../../../runtime/web/workflows/flow/edits.ts';
import { flowOf } from './flows.ts';

const settings = { ...WORKFLOW_DEFAULTS, name: 'start' };
const open = () => new Draft({ settings, flow: flowOf('t>a') });
const rename = (draft: Draft, name: string, gesture?: string) =>
  draft.change({ settings: { ...settings, name } }, gesture);

function undoAll(draft: Draft) {
  const names = [draft.contents.settings.name];
  while (draft.canUndo) {
    draft.undo();
    names.push(draft.contents.settings.name);
  }
  return names;
}

test('every setting is editable, and a flow without positions opens laid out and unchanged', () => {
  const draft = new Draft(contentsOf({ ...settings, exec_total: 3, flow_data: flowOf('t>a') } as any));
  assert.deepEqual(draft.contents.settings, settings);
  assert.ok(draft.flow.nodes[0]!.pos_x > 0);
  assert.equal(draft.hasChanges.value, false);
});

test('one gesture is one undo', () => {
  const draft = open();
  for (const typed of ['a', 'ab']) rename(draft, typed, 'typing');
  draft.endGesture();
  for (const typed of ['abc', 'abcd']) rename(draft, typed, 'typing');
  rename(draft, 'other');
  rename(draft, 'other');
  assert.deepEqual(undoAll(draft), ['other', 'abcd', 'ab', 'start']);
});

test('a change after an undo ends the redo, and does not overwrite what was undone to', () => {
  const draft = open();
  rename(draft, 'one', 'typing');
  draft.undo();
  draft.redo();
  assert.equal(draft.contents.settings.name, 'one');
  draft.undo();
  rename(draft, 'two', 'typing');
  assert.equal(draft.canRedo, false);
  assert.deepEqual(undoAll(draft), ['two', 'start']);
});

test('the history is bounded', () => {
  const draft = open();
  for (let count = 1; count <= 300; count++) rename(draft, String(count));
  assert.equal(undoAll(draft).at(-1), '100');
});

test('it has changes exactly while it differs from what was saved', () => {
  const draft = open();
  rename(draft, 'sent');
  const sent = draft.contents;
  rename(draft, 'typed while saving');
  draft.markSaved(sent);
  assert.equal(draft.hasChanges.value, true);
  rename(draft, 'sent');
  assert.equal(draft.hasChanges.value, false);
  undoAll(draft);
  assert.equal(draft.hasChanges.value, true);
});

test("taking over another's version can be undone", () => {
  const draft = open();
  rename(draft, 'mine');
  draft.adopt({ settings: { ...settings, name: 'theirs' }, flow: draft.flow });
  assert.equal(draft.hasChanges.value, false);
  assert.deepEqual(undoAll(draft), ['theirs', 'mine', 'start']);
});

test('what is gone is not selected', () => {
  const draft = open();
  draft.select(['t', 'a', 't>a']);
  draft.change({ flow: remove(draft.flow, new Set(['a'])) });
  assert.deepEqual([...draft.selection.value], ['t']);
});
