// Bundles the compiled CLI into dist/bundle. Node takes about a millisecond to load an ES module,
// and an analysis needs some 400 of them. Each `import()` still loads its code on demand.
import { readFileSync, rmSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const DIST = fileURLToPath(new URL('../dist', import.meta.url));
const BUNDLE = resolve(DIST, 'bundle');

const fromBundle = (path) => relative(BUNDLE, path).replaceAll('\\', '/');

/** Modules find their neighbours, such as a worker's script, as if they had not been moved. */
const keepLocations = {
  name: 'keep-locations',
  setup({ onLoad, onResolve }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const original = `new URL(${JSON.stringify(fromBundle(path))}, import.meta.url).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', original) };
    });
    onResolve({ filter: /^\..*\.cjs$/ }, ({ path, resolveDir }) => ({
      path: fromBundle(resolve(resolveDir, path)),
      external: true,
    }));
  },
};

rmSync(BUNDLE, { recursive: true, force: true });
await build({
  entryPoints: [resolve(DIST, 'cli/main.js')],
  outdir: BUNDLE,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [keepLocations],
  logLevel: 'warning',
});
