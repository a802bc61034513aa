// The fields of a `@ConfigurationProperties` bean, each with the source that set it.
import chalk from 'chalk';
import { limited, type BoundProperty, type PropertyOrigin } from '../../model/index.js';
import { omissionLines, rows, type Row, type View } from '../layout.js';

const FIELDS_SHOWN = 30;

export function renderProperties(properties: BoundProperty[], view: View): string[] {
  if (properties.length === 0) return [];
  const { shown, omitted } = limited(
    properties,
    view,
    ({ source }) => source !== undefined,
    FIELDS_SHOWN,
  );
  const entries = shown.flatMap(propertyRows);
  return [chalk.dim('  Properties'), ...rows(entries, view), ...omissionLines(omitted)];
}

/** The field's own row, then one for each value that it overrides. */
export const propertyRows = (property: BoundProperty): Row[] => [
  ownRow(property),
  ...property.overridden.map((each) => ({
    prefix: '  └─ ',
    text: `overrides '${each.value}'${sourceOf(each)}`,
    location: each.location,
  })),
];

function ownRow(property: BoundProperty): Row {
  const { field, value, source, location } = property;
  const isSet = source !== undefined;
  if (value === undefined) {
    return { prefix: '  ', text: `${field} is ${isSet ? 'unknown' : 'not set'}`, location };
  }
  return {
    prefix: '  ',
    text: `${field} = '${value}'${isSet ? sourceOf(property) : ', its initial value'}`,
    location,
  };
}

/** A location names its own file. */
const sourceOf = ({ source, location }: PropertyOrigin): string =>
  location ? '' : ` from ${source}`;
