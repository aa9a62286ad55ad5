import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { leanLmdb } from './store/lean-lmdb-plugin.ts';

/** Loaded at every start, and much smaller once the unused parts are shaken out. */
const BUNDLED_DEPENDENCIES = ['valibot', 'lmdb'];

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: Record<string, string> };

const entries = [
  { in: 'runtime/cli/main.ts', out: 'ycznwl' },
  { in: 'runtime/ets/worker.ts', out: 'ets-worker' },
].filter((entry) => existsSync(entry.in));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: entries,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  plugins: [leanLmdb],
  target: 'node20.19',
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED_DEPENDENCIES.includes(name)),
});
if (existsSync('dist/ycznwl.js')) chmodSync('dist/ycznwl.js', 0o755);
if (existsSync('runtime/web/build.ts')) await import(`./web/build.${'ts'}`);
