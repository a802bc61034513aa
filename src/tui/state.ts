// The state of `beans step`. `navigate` computes each state from the previous one.
import type { Difference } from '../queries/diff.js';
import type { RegistryEntry, Timeline } from '../queries/timeline.js';
import type { Overrides } from './session.js';

export const PANES = ['timeline', 'registry', 'detail'] as const;

export type Pane = (typeof PANES)[number];

export interface Prompt {
  purpose: 'find' | 'why' | 'profiles' | 'property';
  text: string;
  /** The index of the selected match. */
  choice: number;
}

export type Overlay =
  { kind: 'help' } | { kind: 'why'; name: string } | { kind: 'difference'; difference: Difference };

export interface State {
  timeline: Timeline;
  step: number;
  unfolded: ReadonlySet<number>;
  pane: Pane;
  /** The selected row of the registry. If absent, the pane follows the current step. */
  registryRow?: number;
  /** The scroll offset of the overlay or, if there is none, of the detail pane. */
  scroll: number;
  /** The last search, and the match that it has jumped to. */
  found?: { text: string; choice: number };
  prompt?: Prompt;
  overlay?: Overlay;
  /** Shown in the footer until the next key. */
  notice?: string;
  overrides: Overrides;
  /** The overrides for the re-analysis in progress. Absent if none is running. */
  request?: Overrides;
  hasQuit?: boolean;
}

export function initialState(timeline: Timeline): State {
  // The post-processor loop is the main interest, so its iterations and the non-infrastructure
  // post-processors start unfolded.
  const { iterations, postProcessors } = timeline.report;
  const own = postProcessors.filter(({ infrastructure }) => !infrastructure);
  const unfolded = new Set([...iterations, ...own].map(({ step }) => step));
  return {
    timeline,
    step: 1,
    unfolded,
    pane: 'timeline',
    scroll: 0,
    overrides: { properties: {}, variables: {} },
  };
}

/** The steps that the timeline shows. */
export function visibleSteps({ timeline, unfolded }: State): number[] {
  const visible: number[] = [];
  for (
    let index = 1;
    index <= timeline.length;
    index = (unfolded.has(index) ? index : timeline.endOf(index)) + 1
  ) {
    visible.push(index);
  }
  return visible;
}

/** The last step that the cursor covers. A folded step covers its substeps, like "step over". */
export const lastStepOf = ({ timeline, step, unfolded }: State): number =>
  unfolded.has(step) ? step : timeline.endOf(step);

export const registryOf = (state: State): RegistryEntry[] =>
  state.timeline.registryAfter(state.step, lastStepOf(state));

/** The selected row, or else the first row that the step changed, or else the last row. */
export function registryRowOf({ registryRow }: State, entries: RegistryEntry[]): number {
  const touched = entries.findIndex(({ change }) => change);
  return registryRow ?? (touched < 0 ? entries.length - 1 : touched);
}

/** Moves to a step, and unfolds it and its ancestors, so that the cursor covers only that step. */
export function goTo(state: State, index: number): State {
  const { timeline } = state;
  const step = clamp(index, 1, timeline.length);
  const closed = [step, ...timeline.ancestorsOf(step).map((each) => each.index)].filter(
    (each) => !state.unfolded.has(each) && timeline.endOf(each) > each,
  );
  const unfolded = closed.length > 0 ? new Set([...state.unfolded, ...closed]) : state.unfolded;
  return { ...standAt(state, step), unfolded };
}

export const standAt = (state: State, step: number): State => ({
  ...state,
  step,
  scroll: 0,
  registryRow: undefined,
});

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));
