import type { Plugin } from 'esbuild';

/** What stands in for each of lmdb's own imports. Rows are raw bytes and are not cached, so two go unused. */
const REPLACEMENTS: Readonly<Record<string, string>> = {
  msgpackr: 'export const Encoder = undefined;',
  'weak-lru-cache': 'export const WeakLRUCache = undefined;',
  // The native part stays in the installed package. lmdb's own search for it costs 2 MiB, so it comes second.
  'node-gyp-build-optional-packages': `
    import { createRequire } from 'node:module';
    import { join } from 'node:path';
    export default function loadNativePart() {
      const require = createRequire(import.meta.url);
      try {
        return require('@lmdb/lmdb-' + process.platform + '-' + process.arch + '/node.napi.glibc.node');
      } catch {
        const installed = require.resolve('lmdb');
        return createRequire(installed)('node-gyp-build-optional-packages')(join(installed, '..', '..'));
      }
    }`,
};

/**
 * For the build: bundles lmdb's JavaScript without the parts that the store does not use, which saves
 * megabytes of memory. The installed native part has to be of the same version, so lmdb's is pinned.
 */
export const leanLmdb: Plugin = {
  name: 'lean-lmdb',
  setup(build): void {
    const filter = new RegExp(`^(${Object.keys(REPLACEMENTS).join('|')})$`);
    build.onResolve({ filter }, ({ path }) => ({ path, namespace: 'lean-lmdb' }));
    build.onLoad({ filter, namespace: 'lean-lmdb' }, ({ path }) => ({ contents: REPLACEMENTS[path]! }));
  },
};
