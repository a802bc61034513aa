// Edits a file 500 times through `beans lsp`, and prints the server's memory and the time to an answer:
// `npm run bench:lsp`. It reads the memory with `ps`.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { generateProject } from './generate.js';
import { BEANS, median, printTable } from './measure.js';

const [BEAN_COUNT, EDITS, EDITS_PER_ROW] = [200, 500, 50];

const root = generateProject('nest', BEAN_COUNT);
const file = join(root, 'src/main.ts');
const [uri, text] = [pathToFileURL(file).href, readFileSync(file, 'utf8')];
const server = spawn(process.execPath, [BEANS, 'lsp']);
const connection = createProtocolConnection(server.stdout, server.stdin);
const megabytes = () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024;

async function timeEdit(version) {
  const start = performance.now();
  const contentChanges = [{ text: `${text}\nexport const edit${version} = 1;` }];
  const textDocument = { uri, version };
  await connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
  // A question is answered only after the edit has been analysed.
  const position = { line: 0, character: 0 };
  await connection.sendRequest('textDocument/hover', { textDocument, position });
  return performance.now() - start;
}

try {
  connection.listen();
  const rootUri = pathToFileURL(root).href;
  await connection.sendRequest('initialize', { processId: null, capabilities: {}, rootUri });
  const textDocument = { uri, languageId: 'typescript', version: 0, text };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  const rows = [];
  const times = [];
  for (let version = 1; version <= EDITS; version += 1) {
    times.push(await timeEdit(version));
    if (version % EDITS_PER_ROW > 0) continue;
    rows.push([String(version), megabytes().toFixed(0), median(times.splice(0)).toFixed(0)]);
  }
  printTable(['Edits', 'Resident MB', 'Median ms'], rows);
} finally {
  server.kill();
  rmSync(root, { recursive: true });
}
