import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exportFileName, readWorkflowFile } from '../../../runtime/web/workflows/flow/workflow-file.ts';
import { flowOf } from './flows.ts';

const workflow = { name: '走廊', flow_data: flowOf('t>a') };
const body = { schema_version: 1, workflow };

test('an export or a workflow, bare or in its envelope, gives the same import', () => {
  for (const contents of [body, workflow]) {
    for (const file of [contents, { code: 200, message: 'success', data: contents }]) {
      const text = JSON.stringify(file, null, 2);
      assert.deepEqual(readWorkflowFile(text), { body });
      assert.deepEqual(readWorkflowFile(`\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`), { body });
    }
  }
});

test('a later format is passed on for the gateway to refuse', () => {
  const later = { ...body, schema_version: 2 };
  assert.deepEqual(readWorkflowFile(JSON.stringify(later)), { body: later });
});

test('other files are told apart by their fault', () => {
  const faultOf = (text: string) => (readWorkflowFile(text) as any).fault;
  assert.equal(faultOf(' \n'), 'empty');
  assert.equal(faultOf(JSON.stringify(body).slice(0, -9)), 'notJson');
  for (const text of ['null', '[]', '"workflow"', '{"code":404,"data":null}', '{"workflows":[]}']) {
    assert.equal(faultOf(text), 'notWorkflow', text);
  }
});

test('a file is named after its workflow, as far as file systems allow', () => {
  assert.equal(exportFileName('走廊 night light'), '走廊 night light.json');
  assert.equal(exportFileName('../a/b: "c"?\n'), 'a b c.json');
  assert.equal(exportFileName('.hidden'), 'hidden.json');
  assert.equal(exportFileName('***'), 'workflow.json');
  assert.ok(Buffer.byteLength(exportFileName('💡'.repeat(128))) <= 255);
});
