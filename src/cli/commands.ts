import { frameworkOf } from '../frameworks/index.js';
import { Host } from '../host/index.js';
import { renderExplain } from '../output/explain.js';
import { graphAsDot } from '../output/graph/dot.js';
import { graphAsMermaid } from '../output/graph/mermaid.js';
import { graphAsSvg } from '../output/graph/svg.js';
import { renderList } from '../output/list.js';
import { printableData } from '../output/plain-text.js';
import { renderWhy } from '../output/why/index.js';
import { renderWhyLifecycle } from '../output/why/lifecycle.js';
import { graphOf } from '../queries/graph.js';
import { listBeans } from '../queries/list.js';
import { why as whyBean, type WhyAnswer } from '../queries/why.js';
import { withVariableValues } from '../session/variable-values.js';
import { analyzeOne, openSession } from './analysis.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { print, type Render } from './print.js';
import { Progress } from './progress.js';

export async function explain(path: string, options: CommandOptions): Promise<number> {
  const { linesOf, reports } = await analyzeOne(path, options);
  const { phase = [] } = options;
  print(reports[0], (report, view) => renderExplain(report, phase, view), { ...options, linesOf });
  return EXIT.ok;
}

export async function why(name: string, path: string, options: CommandOptions): Promise<number> {
  const session = openSession(path, options);
  const given = applicationOptions(new Host(), options);
  const { linesOf, reports } = await session.explain(given);
  const answer = await withVariableValues(
    whyBean(reports[0], name, options),
    reports[0],
    given,
    async (other) => (await session.explain(other)).reports[0],
  );
  const render: Render<WhyAnswer> = options.lifecycle
    ? (data, view) => renderWhyLifecycle(data, frameworkOf(reports[0]), view)
    : renderWhy;
  print(answer, render, { ...options, linesOf });
  return answer.status === 'not-found' ? EXIT.negative : EXIT.ok;
}

export async function list(path: string, options: CommandOptions): Promise<number> {
  const { linesOf, reports } = await analyzeOne(path, options);
  print(listBeans(reports[0], options), renderList, { ...options, linesOf });
  return EXIT.ok;
}

const GRAPH_FORMATS = { mermaid: graphAsMermaid, dot: graphAsDot, svg: graphAsSvg };

export async function graph(path: string, options: CommandOptions): Promise<number> {
  const { reports } = await analyzeOne(path, options);
  const draw = GRAPH_FORMATS[(options.format ?? 'mermaid') as keyof typeof GRAPH_FORMATS];
  const picture = printableData(graphOf(reports[0], options));
  // Laying out a large graph is slow too, so show progress.
  const progress = new Progress();
  const lines = await Promise.resolve(draw(picture)).finally(() => progress.end());
  process.stdout.write(`${lines.join('\n')}\n`);
  return EXIT.ok;
}
