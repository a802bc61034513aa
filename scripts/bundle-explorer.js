// Bundles the explorer's page into the two files that `beans explore` copies into its HTML.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');

const { outputFiles, metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: [
    { in: 'src/explorer/page/main.tsx', out: 'page' },
    { in: 'src/explorer/page/styles/index.css', out: 'page' },
  ],
  outdir: 'dist/explorer',
  bundle: true,
  minify: true,
  target: ['chrome123', 'firefox120', 'safari17.5'],
  legalComments: 'none',
  metafile: true,
  write: false,
});

/** The licences of the bundled packages ask that their text goes with every copy. */
function licences() {
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  const texts = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(join(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file.`);
    const text = readFileSync(join(ROOT, folder, file), 'utf8');
    // A browser turns CRLF into LF before it checks the script's hash.
    return `${folder.split('node_modules/').at(-1)}\n\n${text.replaceAll('\r', '')}`;
  });
  return `/*! This page includes the following packages.\n\n${texts.join('\n')}*/\n`;
}

for (const { path, text } of outputFiles) {
  writeFileSync(path, path.endsWith('.js') ? text + licences() : text);
}
