// A client of `beans lsp`, which speaks the protocol over its standard input and output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { onTestFinished, vi } from 'vitest';
import { ROOT } from './beans.js';

export async function openEditor(root: string, folders = [root]) {
  const server = spawn(process.execPath, ['bin/beans.js', 'lsp', '--stdio'], {
    cwd: ROOT,
    env: {},
  });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const uriOf = (file) => pathToFileURL(join(root, file)).href;
  const published = [];
  const texts = new Map<string, string>();
  let version = 0;
  connection.onNotification('textDocument/publishDiagnostics', (each) => published.push(each));
  connection.listen();
  onTestFinished(() => void server.kill());
  const workspaceFolders = folders.map((name) => ({ name, uri: pathToFileURL(name).href }));
  await connection.sendRequest('initialize', {
    processId: null,
    capabilities: {},
    workspaceFolders,
  });
  await connection.sendNotification('initialized', {});

  const textOf = (file) => texts.get(file) ?? readFileSync(join(root, file), 'utf8');
  const diagnosticsIn = (file) => published.findLast(({ uri }) => uri === uriOf(file))?.diagnostics;
  return {
    published,
    uriOf,
    textOf,
    diagnosticsIn,

    /** Opens the file if necessary, and replaces its unsaved text. */
    type(file, text = textOf(file)) {
      version += 1;
      const textDocument = { uri: uriOf(file), languageId: 'typescript', version, text };
      const method = texts.has(file) ? 'didChange' : 'didOpen';
      texts.set(file, text);
      const parameters = { textDocument, contentChanges: [{ text }] };
      return connection.sendNotification(`textDocument/${method}`, parameters);
    },

    close(file) {
      texts.delete(file);
      return connection.sendNotification('textDocument/didClose', {
        textDocument: { uri: uriOf(file) },
      });
    },

    /** Asks about the place where `marker` first occurs in the file. */
    ask(method, file, marker) {
      const lines = textOf(file).slice(0, textOf(file).indexOf(marker)).split('\n');
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(file) },
        position,
        range: { start: position, end: position },
        context: { diagnostics: [], includeDeclaration: false },
      });
    },

    /** Waits until the file has this many diagnostics. */
    untilDiagnostics: (file, count) =>
      vi.waitUntil(() => diagnosticsIn(file)?.length === count && diagnosticsIn(file), 60_000),

    async quit() {
      await connection.sendRequest('shutdown');
      void connection.sendNotification('exit');
      const [status] = await once(server, 'exit');
      return status;
    },
  };
}
