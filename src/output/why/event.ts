import chalk from 'chalk';
import { count, type EventType } from '../../model/index.js';
import { rows, wrap, type View } from '../layout.js';

export function renderEvent({ name, listeners }: EventType, view: View): string[] {
  const entries = listeners.map(({ call, order, condition, location }, index) => {
    const remarks = [
      order !== undefined && `order ${order}`,
      condition && `if ${condition}`,
    ].filter(Boolean);
    return {
      prefix: `${index + 1}. `,
      text: remarks.length > 0 ? `${call} (${remarks.join(', ')})` : call,
      location,
    };
  });
  const order = listeners.length > 1 ? ', called in this order' : '';
  const heading = `${chalk.bold(name)} ${chalk.green('is an event')} with ${count(listeners.length, 'listener')}${order}:`;
  return [...wrap(heading, view), ...rows(entries, view)];
}
