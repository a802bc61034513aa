import chalk from 'chalk';
import { count, type PropertyUse, type Report } from '../../model/index.js';
import { limited, paragraphs, rows, wrap, type Row, type View } from '../layout.js';

const VALUE_LENGTH = 60;

export function environment({ environment: summary, framework }: Report, view: View): string[] {
  const { activeProfiles, propertySources, properties } = summary;
  const { shown, more } = limited(properties, view);
  const read = [
    ...rows(
      shown.map((use) => propertyRow(use, view)),
      view,
      '    ',
    ),
    ...more,
  ];
  if (framework === 'nest') {
    return shown.length > 0 ? ['  Variables that sway the graph:', ...read] : [];
  }
  const sources = limited(propertySources, view);
  const sourceRows = sources.shown.map(({ name, size }, index) => ({
    prefix: `${index + 1}. `,
    text:
      size === undefined
        ? name
        : `${name} ${chalk.dim(`(${count(size, 'property', 'properties')})`)}`,
  }));
  return paragraphs([
    wrap(`Active profiles: ${activeProfiles.join(', ') || 'none'}`, view, '  '),
    [
      '  Property sources, highest precedence first:',
      ...rows(sourceRows, view, '    '),
      ...sources.more,
    ],
    shown.length > 0 ? ['  Properties that start-up reads:', ...read] : [],
  ]);
}

function propertyRow({ key, value, source, location }: PropertyUse, view: View): Row {
  if (value === undefined) return { text: `${key} ${chalk.dim('is not set')}` };
  const short =
    view.verbose || value.length <= VALUE_LENGTH ? value : `${value.slice(0, VALUE_LENGTH)}…`;
  return {
    text: `${key} = ${short}${location || !source ? '' : chalk.dim(` (${source})`)}`,
    hanging: '  ',
    location,
  };
}
