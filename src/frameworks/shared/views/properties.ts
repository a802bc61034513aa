import { limited, linesBlock, muted, remark } from '../../../model/index.js';
import type { Block, Line, PropertyUse, Report, Verbosity } from '../../../model/index.js';

const VALUE_LENGTH = 60;

/** Lists the properties or variables that start-up read, under a heading. Empty if it read none. */
export function propertiesRead(
  heading: string,
  { environment }: Report,
  verbosity: Verbosity,
): Block[] {
  const { shown, omitted } = limited(environment.properties, verbosity);
  if (shown.length === 0) return [];
  return [
    linesBlock([{ text: heading }, ...shown.map((use) => lineOf(use, verbosity)), { omitted }]),
  ];
}

function lineOf({ key, value, source, location }: PropertyUse, { verbose }: Verbosity): Line {
  if (value === undefined) return { indent: 1, text: [`${key} `, muted('is not set')] };
  const short =
    verbose || value.length <= VALUE_LENGTH ? value : `${value.slice(0, VALUE_LENGTH)}…`;
  return {
    indent: 1,
    text: [`${key} = ${short}`, location || !source ? '' : remark(source)],
    hangs: true,
    location,
  };
}
