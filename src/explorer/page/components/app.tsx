import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo } from 'preact/hooks';
import type { Item } from '../../data.js';
import type { Scene } from '../graph/scene.js';
import { sceneOf } from '../graph/views.js';
import type { Model } from '../model.js';
import { go, replace, useRoute, viewOf } from '../route.js';
import { Canvas } from './canvas.js';
import { Panel } from './panel.js';
import { Sidebar } from './sidebar.js';
import { Slider } from './slider.js';
import { Toolbar } from './toolbar.js';

export function App({ model }: { model: Model }): JSX.Element {
  const { application, stops } = model.data;
  const route = useRoute();
  const selected = model.get(route.select);
  const view = viewOf(model, route, selected);
  const scene = useScene(model, view, selected);
  const stop = stops[route.at ?? stops.length];

  useEffect(() => {
    document.title = [selected?.name, application, 'beanscope'].filter(Boolean).join(' · ');
  }, [selected, application]);

  const clear = (): void => go({ at: route.at, view: view === 'focus' ? undefined : view });
  useLayoutEffect(() => {
    const onKey = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape' && selected) clear();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });

  const select = ({ key }: Item): void => go({ ...route, select: key, view });
  const open = ({ key }: Item): void =>
    go({ ...route, select: key, view: model.membersOf(key).length > 0 ? key : 'focus' });
  // Beans cannot be seen to appear among folded modules.
  const slideTo = (at: number | undefined): void =>
    replace({ ...route, at, view: view === 'modules' ? 'beans' : view });

  return (
    <div class="app">
      <Sidebar model={model} selected={selected} />
      <main>
        <Toolbar model={model} route={route} view={view} scene={scene} selected={selected} />
        {route.select !== undefined && !selected && (
          <p class="notice" role="status">
            The address selects {route.select}, which is not in this graph.
          </p>
        )}
        <Canvas
          model={model}
          scene={scene}
          selected={selected}
          stop={stop}
          onSelect={select}
          onOpen={open}
        />
        {stops.length > 0 && <Slider stops={stops} stop={stop} onChange={slideTo} />}
      </main>
      {selected && (
        <Panel key={selected.key} model={model} item={selected} view={view} onClose={clear} />
      )}
    </div>
  );
}

/** A view that does not depend on the selection is laid out only once. */
function useScene(model: Model, view: string, selected: Item | undefined): Scene {
  const laidOut = useMemo(() => new Map<string, Scene>(), [model]);
  const centre = view === 'focus' ? selected : undefined;
  return useMemo(() => {
    const scene = laidOut.get(view) ?? sceneOf(model, view, centre);
    if (!centre) laidOut.set(view, scene);
    return scene;
  }, [model, laidOut, view, centre]);
}
