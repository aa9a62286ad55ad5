import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';

function overwrite(path: string, fill: string | number, span: (size: number) => [number, number]) {
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.fill(fill, ...span(bytes.length)));
}

/** What cards and people do to a store file. */
export const DAMAGES: Record<string, (path: string) => void> = {
  missing: (path) => rmSync(path),
  'zero-length': (path) => truncateSync(path),
  'cut in half': (path) => truncateSync(path, Math.floor(statSync(path).size / 2)),
  'cut down to its headers': (path) => truncateSync(path, 8192),
  'overwritten in the first header': (path) => overwrite(path, 'noise', () => [0, 512]),
  'zeroed in the second header': (path) => overwrite(path, 0, () => [4096, 8192]),
  'overwritten in the middle': (path) => overwrite(path, 0xff, (size) => [size >> 2, size - (size >> 2)]),
  'overwritten after its headers': (path) => overwrite(path, 'noise', (size) => [8192, size]),
};
