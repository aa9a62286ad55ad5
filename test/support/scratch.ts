import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let root: string | undefined;

/** An empty folder that is removed when the test process ends. */
export function scratchFolder() {
  if (!root) {
    const made = mkdtempSync(join(tmpdir(), 'ycznwl-test-'));
    process.on('exit', () => rmSync(made, { recursive: true, force: true }));
    root = made;
  }
  return mkdtempSync(join(root, 'case-'));
}
