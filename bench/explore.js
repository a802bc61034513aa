// How long the explorer's page takes to its first view, and from a click to the frame that shows it.
// Usage: node bench/explore.js [checkout...]. It always measures three generated projects too.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../scripts/chromium.js';
import { generateProject } from './generate.js';
import { BEANS, measureProcess, median, printTable } from './measure.js';

/* global document, location, requestAnimationFrame, addEventListener */

const LOADS = 5;
const SELECTIONS = 30;
const VIEWPORT = { width: 1440, height: 900 };

/** Runs in the page. Resolves to the time since navigation, once the next frame is painted. */
const nextFrame = () =>
  new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));

/** Runs in the page. Goes to a fragment, and resolves when the page has handled that. */
const navigate = (hash) =>
  new Promise((done) => {
    const start = performance.now();
    addEventListener('hashchange', () => setTimeout(() => done(start)), { once: true });
    location.hash = hash;
  });

/** Opens a page, with a clock of its main thread's CPU time, which a busy machine affects less. */
async function newPage(browser) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const cpuTime = async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'ThreadTime').value * 1000;
  };
  return { page, cpuTime };
}

async function timeOf({ page, cpuTime }, parameters) {
  const before = await cpuTime();
  const hash = JSON.stringify(new URLSearchParams(parameters).toString());
  // One call, so that no round trip to the browser is timed.
  const wall = await page.evaluate(
    `(${navigate})(${hash}).then(async (start) => (await (${nextFrame})()) - start)`,
  );
  const cpu = (await cpuTime()) - before;
  if (parameters.select) await page.locator('.panel').waitFor();
  return { wall, cpu };
}

/** The item with the most dependents, then others spread evenly over the list. */
function sample(items, kind) {
  const all = items.filter((item) => item.kind === kind).map(({ key }) => key);
  const uses = new Map(all.map((key) => [key, 0]));
  for (const { to } of items.flatMap(({ links = [] }) => links)) uses.set(to, uses.get(to) + 1);
  const busiest = all.toSorted((a, b) => uses.get(b) - uses.get(a)).slice(0, 1);
  const spread = all.filter((_, index) => index % Math.ceil(all.length / SELECTIONS) === 0);
  return [...new Set([...busiest, ...spread])];
}

async function firstViews(browser, url) {
  const times = [];
  for (let load = 0; load < LOADS; load += 1) {
    // Each page has a new context, so nothing is cached.
    const { page, cpuTime } = await newPage(browser);
    await page.goto(url);
    times.push({ wall: await page.evaluate(nextFrame), cpu: await cpuTime() });
    await page.locator('.node').first().waitFor();
    await page.close();
  }
  return times;
}

async function interactions(browser, url) {
  const { page, cpuTime } = await newPage(browser);
  await page.goto(url);
  const { items } = await page.evaluate(() => JSON.parse(document.scripts.data.textContent));
  const each = async (keys, parametersOf) => {
    const times = [];
    for (const key of keys) times.push(await timeOf({ page, cpuTime }, parametersOf(key)));
    return times;
  };
  const [beans, modules] = [sample(items, 'bean'), sample(items, 'module')];
  const times = {
    'Select a bean': await each(beans, (select) => ({ select })),
    'Select a module': await each(modules, (select) => ({ select, view: 'modules' })),
    'Select a problem': await each(sample(items, 'problem'), (select) => ({ select })),
    'Open a module': await each(modules, (select) => ({ select, view: select })),
    'Show all beans': await each(['beans'], (view) => ({ view })),
    'Select among all beans': await each(beans, (select) => ({ select, view: 'beans' })),
  };
  await page.close();
  return times;
}

const summary = (times) => [median(times), Math.max(...times)].map((time) => time.toFixed(0));

const generated = [
  ['NestJS, 2,000 beans', generateProject('nest', 2000)],
  ["Spring's vocabulary, 2,000 beans", generateProject('spring', 2000)],
  ['One dense module, 350 beans', generateProject('dense', 350)],
];
const checkouts = process.argv.slice(2).map((path) => [basename(resolve(path)), path]);
const folder = mkdtempSync(join(tmpdir(), 'beanscope-bench-explore-'));
const browser = await launchChromium();
try {
  for (const [name, root] of [...checkouts, ...generated]) {
    const file = join(folder, 'page.html');
    const { wall } = measureProcess([BEANS, 'explore', root, '--output', file]);
    const url = pathToFileURL(file).href;
    const times = {
      'First view': await firstViews(browser, url),
      ...(await interactions(browser, url)),
    };
    const megabytes = (statSync(file).size / 1e6).toFixed(1);
    console.log(`${name}: ${megabytes} MB, written in ${wall.toFixed(1)} s`);
    console.log(`Load average: ${loadavg()[0].toFixed(1)}`);
    printTable(
      ['Action', 'Times', 'Median ms', 'Slowest ms', 'Median CPU ms', 'Most CPU ms'],
      Object.entries(times)
        .filter(([, all]) => all.length > 0)
        .map(([action, all]) => [
          action,
          all.length,
          ...summary(all.map((time) => time.wall)),
          ...summary(all.map((time) => time.cpu)),
        ]),
    );
  }
} finally {
  await browser.close();
  for (const root of [folder, ...generated.map(([, path]) => path)]) {
    rmSync(root, { recursive: true });
  }
}
