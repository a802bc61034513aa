// Starts `beans lsp` for each workspace folder that has beanscope installed.
const { dirname, join } = require('node:path');
const { window, workspace } = require('vscode');
const { LanguageClient, TransportKind } = require('vscode-languageclient/node');

/** By the URI of the workspace folder. */
const clients = new Map();

function findCommand(folder) {
  try {
    const manifest = require.resolve('beanscope/package.json', { paths: [folder.uri.fsPath] });
    return join(dirname(manifest), 'bin/beans.js');
  } catch {
    return undefined;
  }
}

function start(folder, log) {
  const command = findCommand(folder);
  if (!command) {
    log.appendLine(`${folder.name} does not have beanscope installed, so it is not checked.`);
    return;
  }
  const server = {
    module: command,
    args: ['lsp'],
    transport: TransportKind.stdio,
    options: { cwd: folder.uri.fsPath },
  };
  const client = new LanguageClient('beanscope', 'beanscope', server, {
    documentSelector: [
      { scheme: 'file', language: 'typescript', pattern: `${folder.uri.fsPath}/**/*` },
    ],
    workspaceFolder: folder,
    outputChannel: log,
  });
  clients.set(folder.uri.toString(), client);
  void client.start();
}

function stop(key) {
  const client = clients.get(key);
  clients.delete(key);
  return client?.stop();
}

exports.activate = (context) => {
  // The manifest already keeps the extension off in an untrusted workspace, unless the user overrides it.
  if (!workspace.isTrusted) return;
  const log = window.createOutputChannel('beanscope');
  for (const folder of workspace.workspaceFolders ?? []) start(folder, log);
  const listener = workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    for (const folder of removed) void stop(folder.uri.toString());
    for (const folder of added) start(folder, log);
  });
  context.subscriptions.push(log, listener);
};

exports.deactivate = () => Promise.all([...clients.keys()].map(stop));
