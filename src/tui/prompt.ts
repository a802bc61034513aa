// Handles the keys that are typed while a text prompt is open.
import { frameworkOf } from '../frameworks/index.js';
import { clamp, goTo, type Prompt, type State } from './state.js';

export function typeIntoPrompt(state: State, prompt: Prompt, key: string): State {
  const withText = (text: string): State => ({ ...state, prompt: { ...prompt, text, choice: 0 } });
  switch (key) {
    case 'escape':
      return { ...state, prompt: undefined };
    case 'enter':
      return submit({ ...state, prompt: undefined }, prompt);
    case 'backspace':
      return withText([...prompt.text].slice(0, -1).join(''));
    case 'clear':
      return withText('');
    case 'up':
    case 'down': {
      const last = state.timeline.search(prompt.text).length - 1;
      return {
        ...state,
        prompt: { ...prompt, choice: clamp(prompt.choice + (key === 'up' ? -1 : 1), 0, last) },
      };
    }
    default:
      return [...key].length === 1 ? withText(prompt.text + key) : state;
  }
}

function submit(state: State, { purpose, text, choice }: Prompt): State {
  if (purpose === 'profiles') {
    return request(state, { profiles: text.split(/[\s,]+/).filter(Boolean) });
  }
  if (text.trim() === '') return state;
  if (purpose === 'property') return setProperty(state, text);
  if (purpose === 'find') return jumpToMatch(state, text, choice);
  const name = state.timeline.search(text)[choice]?.name ?? text.trim();
  return { ...state, overlay: { kind: 'why', name }, scroll: 0 };
}

export function jumpToMatch(state: State, text: string, position: number): State {
  const matches = state.timeline.search(text);
  const choice = position % matches.length;
  const match = matches[choice];
  if (!match) return { ...state, notice: `No bean has "${text}" in its name.` };
  const next: State = { ...state, found: { text, choice }, pane: 'timeline' };
  // Start-up never reached this bean, so there is no step to jump to. Explain why instead.
  if (match.step === 0) return { ...next, overlay: { kind: 'why', name: match.name }, scroll: 0 };
  const more = matches.length > 1 ? `, ${choice + 1} of ${matches.length} (n: next)` : '';
  return { ...goTo(next, match.step), notice: `${match.name}: ${match.note}${more}. w says why.` };
}

/** `key=value` sets an override, and `key` alone removes it. */
function setProperty(state: State, text: string): State {
  const { capabilities } = frameworkOf(state.timeline.report);
  const field = capabilities.properties ? 'properties' : 'variables';
  const [written = '', value] = text.split(/=(.*)/s);
  const key = written.trim();
  const others = Object.entries(state.overrides[field]).filter(([each]) => each !== key);
  if (key === '' || (value === undefined && !Object.hasOwn(state.overrides[field], key))) {
    return { ...state, notice: 'Write it as key=value.' };
  }
  return request(state, {
    [field]: Object.fromEntries(value === undefined ? others : [...others, [key, value]]),
  });
}

function request(state: State, change: Partial<State['overrides']>): State {
  if (state.request) return { ...state, notice: 'Wait for the current analysis to finish.' };
  return { ...state, request: { ...state.overrides, ...change } };
}
