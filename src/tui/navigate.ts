// Navigation: a pure reducer over the trace, independent of ink and of the screen.
import { frameworkOf } from '../frameworks/index.js';
import type { Report } from '../model/index.js';
import { diff } from '../queries/diff.js';
import { Timeline } from '../queries/timeline.js';
import { jumpToMatch, typeIntoPrompt } from './prompt.js';
import type { Overrides } from './session.js';
import {
  clamp,
  goTo,
  initialState,
  PANES,
  registryOf,
  registryRowOf,
  standAt,
  visibleSteps,
} from './state.js';
import type { Prompt, State } from './state.js';

/** Measurements from the screen: the number of rows in a page, and the maximum scroll offset. */
export interface Extent {
  page: number;
  scroll: number;
}

export type Action =
  /** `key` is a character, or a name such as `left`. */
  | { type: 'key'; key: string; extent: Extent }
  | { type: 'loaded'; report: Report }
  | { type: 'failed'; message: string };

export function navigate(state: State, action: Action): State {
  if (action.type === 'loaded') return reloaded(state, action.report);
  if (action.type === 'failed') return { ...state, request: undefined, notice: action.message };
  const { key, extent } = action;
  const cleared = { ...state, notice: undefined };
  if (state.prompt) return typeIntoPrompt(cleared, state.prompt, key);
  if (key === 'q') return { ...state, hasQuit: true };
  const distance = distanceFor(key, extent);
  if (state.overlay) {
    return distance === undefined
      ? { ...cleared, overlay: undefined, scroll: 0 }
      : scrolled(cleared, distance, extent);
  }
  if (distance !== undefined) return moved(cleared, distance, extent);
  return Object.hasOwn(COMMANDS, key) ? (COMMANDS[key]?.(cleared) ?? cleared) : state;
}

function distanceFor(key: string, { page }: Extent): number | undefined {
  const distances = new Map([
    ['down', 1],
    ['j', 1],
    ['up', -1],
    ['k', -1],
    ['pageDown', page],
    ['pageUp', -page],
    ['G', Infinity],
    ['end', Infinity],
    ['g', -Infinity],
    ['home', -Infinity],
  ]);
  return distances.get(key);
}

const COMMANDS: Record<string, (state: State) => State> = {
  right: (state) => goTo(state, state.step + 1),
  left: (state) => goTo(state, state.step - 1),
  ']': (state) =>
    goTo(state, state.timeline.chapters.find((index) => index > state.step) ?? state.step),
  '[': (state) => goTo(state, state.timeline.chapters.findLast((index) => index < state.step) ?? 1),
  ' ': toggleFold,
  enter: (state) => (state.pane === 'registry' ? toRegistration(state) : toggleFold(state)),
  tab: (state) => withPane(state, 1),
  backTab: (state) => withPane(state, PANES.length - 1),
  '/': (state) => withPrompt(state, 'find'),
  n: (state) =>
    state.found
      ? jumpToMatch(state, state.found.text, state.found.choice + 1)
      : withPrompt(state, 'find'),
  w: showWhy,
  e: toNextProblem,
  p: askForProfiles,
  s: (state) => withPrompt(state, 'property'),
  '?': (state) => ({ ...state, overlay: { kind: 'help' }, scroll: 0 }),
};

const withPrompt = (state: State, purpose: Prompt['purpose'], text = ''): State => ({
  ...state,
  prompt: { purpose, text, choice: 0 },
});

const scrolled = (state: State, distance: number, { scroll }: Extent): State => ({
  ...state,
  scroll: clamp(state.scroll + distance, 0, scroll),
});

function withPane(state: State, offset: number): State {
  return {
    ...state,
    pane: PANES[(PANES.indexOf(state.pane) + offset) % PANES.length] ?? 'timeline',
  };
}

function moved(state: State, distance: number, extent: Extent): State {
  if (state.pane === 'detail') return scrolled(state, distance, extent);
  if (state.pane === 'registry') {
    const entries = registryOf(state);
    return {
      ...state,
      registryRow: clamp(registryRowOf(state, entries) + distance, 0, entries.length - 1),
    };
  }
  if (!Number.isFinite(distance)) return goTo(state, distance);
  const visible = visibleSteps(state);
  return standAt(
    state,
    visible[clamp(visible.indexOf(state.step) + distance, 0, visible.length - 1)] ?? 1,
  );
}

/** Folds or unfolds the current step. If it has no substeps, folds its parent instead. */
function toggleFold(state: State): State {
  const { timeline } = state;
  const step =
    timeline.endOf(state.step) > state.step ? state.step : timeline.at(state.step).parent;
  if (step === undefined) return state;
  const unfolded = new Set(state.unfolded);
  if (!unfolded.delete(step)) unfolded.add(step);
  return { ...standAt(state, step), unfolded };
}

function toRegistration(state: State): State {
  const entries = registryOf(state);
  const entry = entries[registryRowOf(state, entries)];
  return entry ? { ...goTo(state, entry.step), pane: 'timeline' } : state;
}

function toNextProblem(state: State): State {
  const steps = [...state.timeline.problemsAt.keys()].sort((a, b) => a - b);
  const next = steps.find((step) => step > state.step) ?? steps[0];
  if (next === undefined) return { ...state, notice: 'There are no problems.' };
  return goTo(state, next);
}

function askForProfiles(state: State): State {
  const { framework, environment } = state.timeline.report;
  const { title, capabilities } = frameworkOf({ framework });
  if (!capabilities.profiles) {
    return { ...state, notice: `${title} has no profiles. Press s to set a variable.` };
  }
  return withPrompt(state, 'profiles', environment.activeProfiles.join(','));
}

function showWhy(state: State): State {
  const name = subjectOf(state);
  return name === undefined
    ? withPrompt(state, 'why')
    : { ...state, overlay: { kind: 'why', name }, scroll: 0 };
}

/** The bean or module that the user is looking at. */
function subjectOf(state: State): string | undefined {
  const { timeline, step, pane, found } = state;
  if (pane === 'registry') {
    const entries = registryOf(state);
    return entries[registryRowOf(state, entries)]?.id;
  }
  const match = found && timeline.search(found.text)[found.choice];
  if (match?.step === step) return match.name;
  const { kind, subject } = timeline.at(step);
  const [absent] =
    kind === 'condition' || kind === 'exclusion' ? (timeline.absentAt.get(step) ?? []) : [];
  const owner = timeline.classes.get(subject ?? '');
  const method = timeline.conditionsAt.get(step)?.find((each) => each.method)?.method;
  const guarded =
    method &&
    timeline.report.beans.find(
      ({ origin, beanMethod }) => origin.from === subject && beanMethod?.name === method,
    );
  return absent?.name ?? (guarded || undefined)?.name ?? owner?.simpleName ?? subject;
}

/** Switches to a new report. Stays on the same step, or its nearest ancestor that still exists. */
function reloaded(state: State, report: Report): State {
  const { timeline: old, request: overrides = state.overrides, pane } = state;
  const timeline = new Timeline(report);
  const trail = [old.at(state.step), ...old.ancestorsOf(state.step)];
  const counterparts = trail.map(({ kind, message }) =>
    report.steps.find((each) => each.kind === kind && each.message === message),
  );
  const names = {
    before: describe(old.report, state.overrides),
    after: describe(report, overrides),
  };
  const overlay = { kind: 'difference', difference: diff(old.report, report, names) } as const;
  return {
    ...goTo(initialState(timeline), counterparts.find(Boolean)?.index ?? 1),
    pane,
    overrides,
    overlay,
  };
}

/**
 * Labels one side of the diff. Lists the overridden keys but not their values, which may be secret.
 */
function describe(
  { framework, environment }: Report,
  { properties, variables }: Overrides,
): string {
  const keys = Object.keys({ ...properties, ...variables });
  const profiles = environment.activeProfiles.join(',') || 'no profile';
  const base = frameworkOf({ framework }).capabilities.profiles ? profiles : 'as given';
  return keys.length > 0 ? `${base}, with ${keys.join(', ')} set` : base;
}
