// The links between views, and the selection's import chain.
import type { JSX } from 'preact';
import type { Item } from '../../data.js';
import type { Scene } from '../graph/scene.js';
import type { Model } from '../model.js';
import { hrefOf, type Route } from '../route.js';

interface Props {
  model: Model;
  route: Route;
  view: string;
  scene: Scene;
  selected: Item | undefined;
}

export function Toolbar({ model, route, view, scene, selected }: Props): JSX.Element {
  const views = new Map([
    ['modules', `All ${model.data.moduleWords.many}`],
    ['beans', 'All beans'],
  ]).set(view, scene.title);
  const chain = selected && !selected.subjects ? model.chainTo(selected) : [];
  return (
    <header class="toolbar">
      <nav class="tabs" aria-label="Views">
        {[...views].map(([name, title]) => (
          <a key={name} href={hrefOf({ ...route, view: name })} aria-current={name === view}>
            {title}
          </a>
        ))}
      </nav>
      <ol class="chain" aria-label="Import chain">
        {!selected && <li>Click a node to select it. Double-click to open it.</li>}
        {chain.map(({ key, name }) => (
          <li key={key}>
            {key === selected?.key ? name : <a href={hrefOf({ select: key })}>{name}</a>}
          </li>
        ))}
      </ol>
    </header>
  );
}
