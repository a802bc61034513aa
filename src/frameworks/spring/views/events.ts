import {
  limited,
  linesBlock,
  remark,
  strong,
  type Line,
  type Listener,
} from '../../../model/index.js';
import type { Section } from '../../shared/framework.js';

const EVENTS_SHOWN = 10;

export const events: Section = {
  name: 'events',
  heading: 'Events',
  empty: 'There are no listeners.',
  blocks({ events: all = [] }, verbosity) {
    const { shown, omitted } = limited(all, verbosity, undefined, EVENTS_SHOWN);
    const blocks = shown.map(({ name, location, listeners }) =>
      linesBlock([{ text: strong(name), location }, ...listeners.map(lineOf)]),
    );
    return omitted > 0 ? [...blocks, linesBlock([{ omitted }])] : blocks;
  },
};

function lineOf({ call, order, condition, location }: Listener, index: number): Line {
  const remarks = [
    ...(order === undefined ? [] : [`order ${order}`]),
    ...(condition ? [`if ${condition}`] : []),
  ];
  return { indent: 1, marker: `${index + 1}.`, text: [call, remark(...remarks)], location };
}
