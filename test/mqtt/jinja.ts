import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { TestContext } from 'node:test';

const RENDERER = `
import json, sys
from jinja2 import StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment
environment = ImmutableSandboxedEnvironment(undefined=StrictUndefined)
for line in sys.stdin:
    template, variables = json.loads(line)
    is_state = lambda entity_id, state: variables.get("entity_state") == state
    text = environment.from_string(template).render(variables, entity_id="light.any", is_state=is_state)
    print(json.dumps(text.strip()), flush=True)
`;

/** Renders with the template engine of Home Assistant. The variable `entity_state` is what `is_state` looks at. */
export function startJinja(t: Pick<TestContext, 'after'>) {
  const python = spawn('/usr/bin/python3', ['-c', RENDERER], { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(python.stdout)[Symbol.asyncIterator]();
  t.after(() => void python.kill());
  return async (template: string, variables: Record<string, unknown>): Promise<string> => {
    python.stdin.write(`${JSON.stringify([template, variables])}\n`);
    const line = await lines.next();
    if (line.done) throw new Error(`Jinja cannot render ${template}`);
    return JSON.parse(line.value);
  };
}
