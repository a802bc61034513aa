// The language server's main thread. It only speaks the protocol, so it answers while an analysis runs.
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  createConnection,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node.js';
import type { Connection, InitializeParams } from 'vscode-languageserver/node.js';
import type { AnalyzeOptions } from '../session/options.js';
import type { FromWorker, Queries, Query, Start, ToWorker } from './messages.js';

const pathOf = (uri: string): string | undefined =>
  uri.startsWith('file:') ? fileURLToPath(uri) : undefined;

class AnalysisThread {
  private readonly worker: Worker;
  private readonly edits = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private lastId = 0;
  private hasStopped = false;

  constructor(
    private readonly connection: Connection,
    folders: string[],
    options: AnalyzeOptions,
  ) {
    const workerData: Start = { folders, options, edits: this.edits };
    this.worker = new Worker(new URL('./worker.js', import.meta.url), { workerData });
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', ({ message }) => {
      this.hasStopped = true;
      for (const resolve of this.waiting.values()) resolve(null);
      connection.window.showErrorMessage(`beanscope has stopped: ${message}. Restart the server.`);
    });
  }

  setBuffer(uri: string, text: string | undefined): void {
    const path = pathOf(uri);
    if (path === undefined) return;
    const edit = Atomics.add(this.edits, 0, 1) + 1;
    this.post({ type: 'buffer', path, text, edit });
  }

  ask<Name extends keyof Queries>(
    name: Name,
    uri: string,
    where: Omit<Queries[Name]['asks'], 'path'>,
  ): Promise<Queries[Name]['gets'] | null> {
    const path = pathOf(uri);
    if (path === undefined || this.hasStopped) return Promise.resolve(null);
    this.lastId += 1;
    const id = this.lastId;
    this.post({ type: 'query', id, query: { name, path, ...where } as unknown as Query });
    return new Promise((resolve) => {
      this.waiting.set(id, (result) => resolve(result as Queries[Name]['gets'] | null));
    });
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    const { connection, waiting } = this;
    if (message.type === 'log') return connection.console.info(message.message);
    if (message.type === 'diagnostics') {
      return void connection.sendDiagnostics({
        uri: message.uri,
        diagnostics: message.diagnostics,
      });
    }
    waiting.get(message.id)?.(message.result);
    waiting.delete(message.id);
  }
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  return uris.flatMap((uri) => pathOf(uri) ?? []);
}

/** Serves on standard input and output. The protocol's library ends the process on `exit`. */
export function serve(options: AnalyzeOptions, version: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  connection.onInitialize((parameters) => {
    const thread = new AnalysisThread(connection, foldersOf(parameters), options);
    documents.onDidChangeContent(({ document }) =>
      thread.setBuffer(document.uri, document.getText()),
    );
    documents.onDidClose(({ document }) => thread.setBuffer(document.uri, undefined));
    connection.onHover(({ textDocument, position }) =>
      thread.ask('hover', textDocument.uri, { position }),
    );
    connection.onDefinition(({ textDocument, position }) =>
      thread.ask('definition', textDocument.uri, { position }),
    );
    connection.onReferences(({ textDocument, position }) =>
      thread.ask('references', textDocument.uri, { position }),
    );
    connection.onCodeAction(({ textDocument, range }) =>
      thread.ask('codeActions', textDocument.uri, { range }),
    );
    return {
      serverInfo: { name: 'beanscope', version },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      },
    };
  });
  documents.listen(connection);
  connection.listen();
}
