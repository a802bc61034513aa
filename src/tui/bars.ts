// The header and footer lines of the screen.
import chalk from 'chalk';
import stringWidth from 'string-width';
import { frameworkOf } from '../frameworks/index.js';
import { count, looksSecret, mask, type Report } from '../model/index.js';
import { tally } from '../output/problems.js';
import { fit } from './geometry.js';
import { lastStepOf, type Prompt, type State } from './state.js';

/** In order of importance, because a narrow screen drops hints from the end. */
const HINTS = [
  'q quit',
  '? help',
  '←→ step',
  '↑↓ move',
  '[] iteration',
  '/ find',
  'w why',
  'e problem',
  'Tab pane',
  'Space fold',
  'p profiles',
  's set',
];
const HINTS_ALWAYS_SHOWN = 2;

export function header(
  { application, framework, environment, beans, problems }: Report,
  width: number,
): string {
  const { title, capabilities } = frameworkOf({ framework });
  const counts = { error: 0, warning: 0, info: 0 };
  for (const { severity } of problems) counts[severity] += 1;
  const { activeProfiles } = environment;
  const profiles =
    activeProfiles.length > 0 ? `profiles: ${activeProfiles.join(', ')}` : 'no profile';
  const parts = [
    chalk.bold(application.name),
    capabilities.profiles ? profiles : title,
    count(beans.length, 'bean'),
    tally(counts),
  ];
  return fit(` ${parts.join(chalk.dim(' · '))}`, width);
}

/** `progress` is set while the project is being re-analysed. */
export function footer(state: State, width: number, progress: string | undefined): string {
  const { timeline, step, prompt, overlay, notice } = state;
  if (prompt) return promptLine(prompt, timeline.report, width);
  const last = lastStepOf(state);
  const position = ` step ${step}${last > step ? `-${last}` : ''}/${timeline.length} `;
  const room = width - position.length;
  const message = progress ?? notice ?? (overlay && '↑↓ scroll  Esc back  q quit');
  return (
    fit(` ${message ? chalk.yellow(message) : chalk.dim(hintsWithin(room - 1))}`, room) +
    chalk.bold(position)
  );
}

function hintsWithin(room: number): string {
  let amount = HINTS.length;
  const line = (): string =>
    [
      ...HINTS.slice(HINTS_ALWAYS_SHOWN, amount),
      ...HINTS.slice(0, HINTS_ALWAYS_SHOWN).reverse(),
    ].join('  ');
  while (amount > HINTS_ALWAYS_SHOWN && stringWidth(line()) > room) amount -= 1;
  return line();
}

function promptLine({ purpose, text }: Prompt, report: Report, width: number): string {
  const { capabilities } = frameworkOf(report);
  const labels = {
    find: 'Find',
    why: 'Why',
    profiles: 'Profiles, comma-separated',
    property: capabilities.properties ? 'Set key=value' : 'Set VARIABLE=value',
  };
  const label = ` ${labels[purpose]}: `;
  const [key = '', value] = text.split(/=(.*)/s);
  const typed = [
    ...(purpose === 'property' && value ? `${key}=${mask(value, looksSecret(key))}` : text),
  ];
  // If the text is too long, keep its end, where the cursor is.
  while (stringWidth(label + typed.join('')) >= width && typed.length > 0) typed.shift();
  return fit(`${chalk.bold(label)}${typed.join('')}█`, width);
}
