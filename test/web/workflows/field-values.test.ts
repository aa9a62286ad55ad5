import assert from 'node:assert/strict';
import { test } from 'node:test';
import { viewDefinitions } from '../../../runtime/automation/flow/definitions.ts';
import {
  applicableFields,
  asList,
  asNumber,
  asRef,
  isWithin,
  readingsIn,
  readTyped,
  withChanges,
} from '../../../runtime/web/workflows/flow/field-values.ts';

const fieldsOf = (subtype: string) => viewDefinitions().nodes.find((node) => node.node_subtype === subtype)!.fields;

test('a field that depends on a sibling follows its value, or its default', () => {
  const shown = (values) =>
    applicableFields(fieldsOf('schedule_match'), values)
      .map(({ name }) => name)
      .filter((name) => name.startsWith('from'));
  assert.deepEqual(shown({}), ['from_type', 'from']);
  assert.deepEqual(shown({ from_type: '' }), ['from_type', 'from']);
  assert.deepEqual(shown({ from_type: 'sunset' }), ['from_type', 'from_offset_min']);
  assert.deepEqual(shown({ from_type: ' Sunset' }), ['from_type', 'from_offset_min']);
});

test('values written loosely are read as the gateway reads them', () => {
  assert.deepEqual([5, '5', '', null, 'five', [5]].map(asNumber), [5, 5, null, null, null, null]);
  assert.deepEqual([['1/2/3'], '1/2/3', '', null].map(asList), [['1/2/3'], ['1/2/3'], [], []]);
  assert.deepEqual(asRef(21), { source: 'literal', value: '21' });
  assert.deepEqual(asRef(null), { source: 'literal', value: '' });
  assert.deepEqual(asRef({ source: 'variable', value: 'level' }), { source: 'variable', value: 'level' });
});

test('what is typed is JSON if it can be', () => {
  assert.deepEqual(['21.5', 'true', '{"on":1}', 'heat', '1/2/3'].map(readTyped), [
    21.5,
    true,
    { on: 1 },
    'heat',
    '1/2/3',
  ]);
});

test('a change keeps fields that the form does not know, whatever they are called', () => {
  const changed = withChanges(JSON.parse('{"__proto__":1,"a":2,"b":3}'), { a: undefined, b: false });
  assert.equal(JSON.stringify(changed), '{"__proto__":1,"b":false}');
});

test('a finding belongs to the field that holds it, not to one that starts alike', () => {
  assert.ok(
    isWithin('targets[0].address', 'targets') && isWithin('params.brightness', 'params') && isWithin('to', 'to'),
  );
  assert.ok(!isWithin('to_type', 'to') && !isWithin('targets[10]', 'targets[1]'));
});

test('device readings are found in properties and in refs at any depth, but not in unused fields', () => {
  const ref = { source: 'device', value: 'hall.temperature' };
  const hall = [{ device: 'hall', property: 'temperature' }];
  assert.deepEqual(readingsIn(fieldsOf('device_state'), { device_uuid: 'hall', property: 'temperature' }), hall);
  assert.deepEqual(readingsIn(fieldsOf('knx_send'), { targets: [{ value: '1' }, { value: ref }] }), hall);
  assert.deepEqual(readingsIn(fieldsOf('numeric_compare'), { left: '1', operator: 'gt', right: ref }), hall);
  assert.deepEqual(readingsIn(fieldsOf('numeric_compare'), { left: '1', operator: 'is_true', right: ref }), []);
});
