import { beforeAll, describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { frameworkOf } from '../../src/frameworks/index.js';
import { Timeline } from '../../src/queries/timeline.js';
import { navigate } from '../../src/tui/navigate.js';
import { initialState, registryOf, visibleSteps } from '../../src/tui/state.js';
import { analyzeCase, casesOf } from '../conformance/recorded.js';
import { sample } from '../support/beans.js';

const extent = { page: 10, scroll: 3 };
const press = (state, ...keys) =>
  keys.reduce((each, key) => navigate(each, { type: 'key', key, extent }), state);
const messageOf = ({ timeline, step }) => timeline.at(step).message;
const describeStep = (step, timeline) => frameworkOf(timeline.report).describeStep(step, timeline);
const open = async (name, options = {}) =>
  initialState(new Timeline(await analyze(sample(name), { env: {}, ...options })));

let zoo;
beforeAll(async () => (zoo = await open('zoo')));

test('right visits every step, and left goes back through the same registries', () => {
  const states = [zoo];
  while (states.at(-1).step < zoo.timeline.length) states.push(press(states.at(-1), 'right'));
  let state = states.at(-1);

  expect(states.map(({ step }) => step)).toEqual(
    zoo.timeline.report.steps.map(({ index }) => index),
  );
  for (const earlier of states.toReversed().slice(1)) {
    state = press(state, 'left');
    expect(registryOf(state)).toEqual(registryOf(earlier));
  }
  expect(press(state, 'left').step).toBe(1);
});

test('] and [ jump by iteration, and g and G to the ends', () => {
  const third = press(zoo, ']', ']', ']');

  expect(messageOf(third)).toMatch(/^iteration 3/);
  expect(messageOf(press(third, 'right', '[', '['))).toMatch(/^iteration 2/);
  expect(press(third, 'G').step).toBe(zoo.timeline.length);
  expect(press(third, 'g').step).toBe(1);
});

test('down passes over what is folded, which counts as done', () => {
  const parsing = press(zoo, ']', 'j');

  expect(registryOf(parsing).filter(({ change }) => change === 'added')).toHaveLength(8);
  expect(messageOf(press(parsing, 'down'))).toMatch(/^iteration 2/);
  expect(messageOf(press(parsing, ' ', 'down'))).toMatch(/^parse round 1/);
  expect(visibleSteps(press(parsing, ' ', ' '))).toEqual(visibleSteps(parsing));
});

test('the loop says why it goes on, and why it ends', () => {
  const { timeline } = zoo;
  const told = timeline.report.iterations.map(({ step }) =>
    describeStep(timeline.at(step), timeline),
  );

  expect(told[2]).toMatch(
    /finds ZooPlanner\. It adds farmPlanner\..*another pass, which finds FarmPlanner\.$/,
  );
  expect(told.at(-1)).toMatch(/finds none\. So the loop ends\.$/);
});

test('a search goes to the step that registered a bean, or refused it', async () => {
  const shop = await open('shop');

  expect(messageOf(press(zoo, ...'/tiger', 'enter'))).toMatch(/^register .*#Tiger$/);
  expect(messageOf(press(shop, ...'/smtp', 'enter'))).toMatch(/mail\.host.*no-match$/);
  expect(press(shop, ...'/smtp', 'enter', 'w').overlay).toEqual({
    kind: 'why',
    name: 'smtpSender',
  });
  expect(press(shop, ...'/queue', 'enter')).toMatchObject({
    step: 1,
    notice: expect.stringContaining('No bean'),
  });
  expect(press(shop, ...'/queue').hasQuit).toBeUndefined();
});

test('e goes to a problem, or says that there is none', async () => {
  expect(messageOf(press(await open('circular-import'), 'e'))).toBe('parse WebConfig');
  expect(press(zoo, 'e').notice).toBe('There are no problems.');
});

test('in the registry, Enter goes to the registration of the chosen bean', () => {
  const state = press(zoo, 'G', 'tab', 'g', 'j', 'enter');

  expect(state.pane).toBe('timeline');
  expect(messageOf(state)).toBe('register keeper');
});

test('s sets a property, and its key alone takes that back', () => {
  const asked = press(zoo, ...'sa=b=c', 'enter');
  const loaded = navigate(asked, { type: 'loaded', report: zoo.timeline.report });

  expect(asked.request.properties).toEqual({ a: 'b=c' });
  expect(press(loaded, 'escape', ...'sa', 'enter').request.properties).toEqual({});
});

describe.each(['spring', 'nest'] as const)('in every %s case', (framework) => {
  test.each(casesOf(framework))(
    'the trace of $name replays to the beans of the report, and each step has words',
    async (each) => {
      const timeline = new Timeline(await analyzeCase(each));
      const { beans, steps } = timeline.report;

      const replayed = timeline.registryAfter(steps.length + 1, steps.length);
      const descriptions = steps.map((step) => describeStep(step, timeline));

      expect(replayed.map(({ id }) => id)).toEqual(beans.map(({ id }) => id));
      expect(descriptions.filter((text) => /undefined|^$| {2}/.test(text))).toEqual([]);
    },
  );
});
