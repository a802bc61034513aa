// Decides what each view draws.
import type { Item } from '../../data.js';
import type { Edge, Model } from '../model.js';
import { arrange } from './arrange.js';
import { diagramScene, neighbourScene } from './focus.js';
import { distinctEdges, type Draft, type Scene } from './scene.js';

export function sceneOf(model: Model, view: string, selected: Item | undefined): Scene {
  if (view === 'focus' && selected) {
    return selected.subjects ? diagramScene(model, selected) : neighbourScene(model, selected);
  }
  const container = model.get(view);
  if (container) return insideScene(model, container);
  return view === 'beans' ? beanScene(model) : moduleScene(model);
}

/** Moves each end of the edges to the node that stands for it among `items`. */
function draftOf(model: Model, items: Item[], edges: Edge[]): Draft {
  const drawn = new Set(items);
  const standIn = (key: string): string | undefined => model.standIn(key, (at) => drawn.has(at));
  const moved = edges.flatMap((edge): Edge[] => {
    const [from, to] = [standIn(edge.from), standIn(edge.to)];
    const isFoldedAway = from === to && edge.from !== edge.to;
    return from && to && !isFoldedAway ? [{ ...edge, from, to }] : [];
  });
  return { items: [...drawn], edges: distinctEdges(moved) };
}

const edgesFromAll = (model: Model, items: Item[]): Edge[] =>
  items.flatMap(({ key }) => model.edgesFrom(key));

/** The project's modules, and one node for each library. */
function moduleScene(model: Model): Scene {
  const modules = model.ofKind('module');
  const own = modules.filter(({ container }) => !container);
  const draft = draftOf(model, [...own, ...model.ofKind('library')], edgesFromAll(model, modules));
  return { ...arrange(draft), title: `All ${model.data.moduleWords.many}`, anchor: own[0]?.key };
}

/** Every bean, and the definitions that exist for only a part of start-up. */
function beanScene(model: Model): Scene {
  const beans = model.ofKind('bean');
  const registered = new Set(model.data.stops.flatMap(({ changes }) => changes.map(([at]) => at)));
  const removed = model.ofKind('absent').filter(({ key }) => registered.has(key));
  const items = [...beans, ...removed, ...model.ofKind('missing')];
  return { ...arrange(draftOf(model, items, edgesFromAll(model, beans))), title: 'All beans' };
}

/** The members of a module or library, what they need from outside, and the modules that use them. */
function insideScene(model: Model, container: Item): Scene {
  const members = model.membersOf(container.key);
  const outgoing = edgesFromAll(model, members);
  const incoming = members.flatMap(({ key }) => model.edgesTo(key));
  const needed = outgoing.flatMap(({ to }) => model.get(to) ?? []);
  const drawn = new Set([...members, ...needed]);
  const users = incoming
    .flatMap(({ from }) => model.get(from) ?? [])
    .filter((user) => !drawn.has(user))
    .map((user) => model.get(user.container) ?? user);
  const draft = draftOf(model, [...drawn, ...users], [...outgoing, ...incoming]);
  const layout = arrange(draft);
  const [topLeft] = [...layout.boxes]
    .filter(([key]) => model.get(key)?.container === container.key)
    .sort(([, a], [, b]) => a.x - b.x || a.y - b.y);
  const legend =
    draft.items.length > members.length && `Shaded nodes are outside ${container.name}.`;
  return {
    ...layout,
    caption: [legend, layout.caption].filter(Boolean).join(' ') || undefined,
    title: container.name,
    anchor: topLeft?.[0],
    container: container.key,
  };
}
