import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import open from 'open';
import { explorerPage, PAGE_ASSETS } from '../explorer/index.js';
import { Host } from '../host/index.js';
import { CannotAnalyzeError } from '../model/index.js';
import { printable } from '../output/plain-text.js';
import { analyzeOne } from './analysis.js';
import { EXIT } from './exit-codes.js';
import type { CommandOptions } from './options.js';

export interface ExploreOptions extends CommandOptions {
  output?: string;
  open: boolean;
}

const OWNER_ONLY = 0o077;

export async function explore(path: string, options: ExploreOptions): Promise<number> {
  const host = new Host();
  const assets = {
    script: readAsset(host, PAGE_ASSETS.script),
    style: readAsset(host, PAGE_ASSETS.style),
  };
  const { linesOf, reports } = await analyzeOne(path, options);
  const page = explorerPage(reports[0], linesOf, assets);
  const file =
    options.output === undefined ? writeTemporary(host, page) : write(host, options.output, page);
  process.stdout.write(`${printable(file)}\n`);
  if (options.open && process.stdout.isTTY && !process.env.CI) await openInBrowser(file);
  return EXIT.ok;
}

function readAsset(host: Host, url: URL): string {
  const path = fileURLToPath(url);
  const { text, failure } = host.read(path);
  if (text !== undefined) return text;
  throw new CannotAnalyzeError(`Cannot read ${path}: ${failure}.`, 'Install beanscope again.');
}

function write(host: Host, path: string, page: string): string {
  const file = resolve(path);
  const failure = host.isFolder(file) ? 'it is a folder' : host.write(file, page).failure;
  if (failure === undefined) return file;
  throw new CannotAnalyzeError(
    `Cannot write ${path}: ${failure}.`,
    'Pass --output the name of a file in a folder that you can write to.',
  );
}

/** The page quotes source code, and other users can read the temporary folder. */
function writeTemporary(host: Host, page: string): string {
  const previous = process.umask(OWNER_ONLY);
  try {
    return write(host, join(tmpdir(), `beans-${randomUUID()}.html`), page);
  } finally {
    process.umask(previous);
  }
}

async function openInBrowser(file: string): Promise<void> {
  const advise = (): void =>
    void process.stderr.write('No browser could be started. Open that file in one.\n');
  await open(pathToFileURL(file).href).then((child) => child.on('error', advise), advise);
}
