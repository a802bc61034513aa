import { Box, Text, useApp, useInput } from 'ink';
import { useEffect, useMemo, useReducer, useState, type ReactElement } from 'react';
import type { View } from '../output/layout.js';
import { printable } from '../output/plain-text.js';
import { Timeline } from '../queries/timeline.js';
import { footer, header } from './bars.js';
import { geometryOf, type Geometry, type Size } from './geometry.js';
import { keysOf } from './keys.js';
import { navigate } from './navigate.js';
import { innerSize, Pane } from './pane.js';
import { detailLines } from './panes/detail.js';
import { matchLines, OVERLAY_TITLES, overlayLines } from './panes/overlay.js';
import { registryLines, registryTitle } from './panes/registry.js';
import { timelineLines } from './panes/timeline.js';
import { useProgress } from './progress.js';
import type { Load, Loaded } from './session.js';
import { initialState, registryOf, type State } from './state.js';

export interface StepperProps {
  first: Loaded;
  load: Load;
  size: Size;
}

const ROOMY_FROM = 18;
const WIDEST_TEXT = 118;

export function Stepper({ first, load, size }: StepperProps): ReactElement {
  const { exit } = useApp();
  const [state, dispatch] = useReducer(navigate, first, ({ report }) =>
    initialState(new Timeline(report)),
  );
  const [{ linesOf }, setLoaded] = useState(first);
  const { timeline, overlay, request, hasQuit } = state;
  const [progress, onProgress] = useProgress(request !== undefined);
  const geometry = geometryOf(size);
  const area = overlay ? geometry.body : geometry.detail;
  const width = Math.min(WIDEST_TEXT, area.width - 2);
  const view: View = useMemo(() => ({ width, verbose: false, linesOf }), [width, linesOf]);
  const over = useMemo(
    () => overlay && overlayLines(overlay, timeline, view),
    [overlay, timeline, view],
  );
  const text = (over ?? detailLines(state, view, area.height >= ROOMY_FROM)).map(
    (line) => ` ${line}`,
  );
  const extent = {
    page: innerSize(geometry[overlay ? 'body' : state.pane]).height,
    scroll: Math.max(0, text.length - innerSize(area).height),
  };

  useInput((input, key) => {
    for (const each of keysOf(input, key)) dispatch({ type: 'key', key: each, extent });
  });
  useEffect(() => {
    if (hasQuit) exit();
  }, [hasQuit, exit]);
  useEffect(() => {
    if (!request) return;
    load(request, onProgress).then(
      (loaded) => {
        setLoaded(loaded);
        dispatch({ type: 'loaded', report: loaded.report });
      },
      (error: Error) => dispatch({ type: 'failed', message: printable(error.message) }),
    );
  }, [request, load, onProgress]);

  const scroll = Math.min(state.scroll, extent.scroll);
  return (
    <Box flexDirection="column" width={size.width}>
      <Text>{header(timeline.report, size.width)}</Text>
      {overlay ? (
        <Pane
          title={OVERLAY_TITLES[overlay.kind]}
          lines={text}
          size={area}
          scroll={scroll}
          isActive
        />
      ) : (
        <Panes state={state} geometry={geometry} detail={text} scroll={scroll} />
      )}
      <Text>{footer(state, size.width, progress)}</Text>
    </Box>
  );
}

interface PanesProps {
  state: State;
  geometry: Geometry;
  detail: string[];
  scroll: number;
}

function Panes({ state, geometry, detail, scroll }: PanesProps): ReactElement {
  const { pane, prompt } = state;
  const entries = registryOf(state);
  const timeline = (
    <Pane
      title="Timeline"
      lines={timelineLines(state, innerSize(geometry.timeline, true))}
      size={geometry.timeline}
      isActive={pane === 'timeline'}
      junction={geometry.registry.height - 1}
      hasRule
    />
  );
  const registry = (
    <Pane
      title={registryTitle(entries)}
      lines={registryLines(state, entries, innerSize(geometry.registry))}
      size={geometry.registry}
      isActive={pane === 'registry'}
    />
  );
  const lower =
    prompt?.purpose === 'find' || prompt?.purpose === 'why' ? (
      <Pane
        title="Matches"
        lines={matchLines(prompt, state.timeline, innerSize(geometry.detail))}
        size={geometry.detail}
      />
    ) : (
      <Pane
        title="Detail"
        lines={detail}
        size={geometry.detail}
        scroll={scroll}
        isActive={pane === 'detail'}
      />
    );
  return geometry.isWide ? (
    <Box>
      {timeline}
      <Box flexDirection="column">
        {registry}
        {lower}
      </Box>
    </Box>
  ) : (
    <Box flexDirection="column">
      <Box>
        {timeline}
        {registry}
      </Box>
      {lower}
    </Box>
  );
}
