// `beans explore`: turns a report into one self-contained page.
import { frameworkOf } from '../frameworks/index.js';
import { count, type Report } from '../model/index.js';
import type { View } from '../output/layout.js';
import { printableData } from '../output/plain-text.js';
import { describeUnseen } from '../output/problems.js';
import type { ExplorerData } from './data.js';
import { htmlDocument, type PageAssets } from './document.js';
import { Catalog } from './items/catalog.js';
import { itemsOf } from './items/index.js';
import { sourcesOf } from './sources.js';
import { stopsOf } from './stops.js';

/** Where the build puts the page's bundled code. */
export const PAGE_ASSETS: Record<keyof PageAssets, URL> = {
  script: new URL('./page.js', import.meta.url),
  style: new URL('./page.css', import.meta.url),
};

export function explorerData(report: Report, linesOf: View['linesOf']): ExplorerData {
  const catalog = new Catalog(report);
  const items = itemsOf(catalog);
  return printableData({
    application: report.application.name,
    framework: frameworkOf(report).title,
    moduleWords: catalog.moduleWords,
    notes: notesOf(report),
    items,
    stops: stopsOf(catalog),
    sources: sourcesOf(items, linesOf),
  });
}

export const explorerPage = (
  report: Report,
  linesOf: View['linesOf'],
  assets: PageAssets,
): string => htmlDocument(explorerData(report, linesOf), assets);

function notesOf({ problems, unseen = [], environment, notes }: Report): string[] {
  const errors = problems.filter(({ severity, raised }) => severity === 'error' && !raised).length;
  const profiles = environment.activeProfiles;
  return [
    ...(errors > 0 ? [`The application does not start: it has ${count(errors, 'error')}.`] : []),
    ...(unseen.length > 0 ? [`The graph is incomplete: ${describeUnseen(unseen)}.`] : []),
    ...(profiles.length > 0 ? [`Active profiles: ${profiles.join(', ')}.`] : []),
    ...notes,
  ];
}
