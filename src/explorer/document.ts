// The HTML file. Nothing from the project appears in it except as JSON, which the page reads.
import { createHash } from 'node:crypto';
import { DATA_ELEMENT, type ExplorerData } from './data.js';

export interface PageAssets {
  script: string;
  style: string;
}

const hashOf = (text: string): string =>
  `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Allows the page's own script and style, and no request. Trusted types forbid `innerHTML`. */
const securityPolicy = ({ script, style }: PageAssets): string =>
  [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');

export function htmlDocument(data: ExplorerData, assets: PageAssets): string {
  // Without `<`, no name can close the element that holds the data.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(assets)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>beanscope</title>
<style>${assets.style}</style>
</head>
<body>
<noscript>This page needs JavaScript. If a viewer blocks it, download the file and open it.</noscript>
<script type="application/json" id="${DATA_ELEMENT}">${json}</script>
<script>${assets.script}</script>
</body>
</html>
`;
}
