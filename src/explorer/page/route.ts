// The state that the URL's fragment holds, such as `#select=bean:Users@UsersModule`.
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Item } from '../data.js';
import type { Model } from './model.js';

export interface Route {
  /** The key of the selected item. */
  select?: string;
  /** `modules`, `beans`, `focus` or the key of an open module. The default suits the selection. */
  view?: string;
  /** The index of the slider's stop. Absent at the end of start-up. */
  at?: number;
}

export function hrefOf({ select, view, at }: Route): string {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries({ select, view, at })) {
    if (value !== undefined) parameters.set(name, String(value));
  }
  // A fragment may hold these characters, and is easier to read with them.
  return `#${parameters.toString().replace(/%(3A|40|2F)/g, decodeURIComponent)}`;
}

function currentRoute(): Route {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const at = parameters.get('at');
  return {
    select: parameters.get('select') ?? undefined,
    view: parameters.get('view') ?? undefined,
    at: at === null ? undefined : Number(at),
  };
}

export const go = (route: Route): void => location.assign(hrefOf(route));

/** Like `go`, but adds no entry to the history. */
export const replace = (route: Route): void => location.replace(hrefOf(route));

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    const update = (): void => setRoute(currentRoute());
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return route;
}

/** The view to draw: the one that the route names if it can be drawn, or else the default. */
export function viewOf(model: Model, { view }: Route, selected: Item | undefined): string {
  const canFocus =
    selected !== undefined && selected.kind !== 'library' && selected.subjects?.length !== 0;
  if (view === 'modules' || view === 'beans' || (view === 'focus' && canFocus)) return view;
  if (view !== undefined && model.membersOf(view).length > 0) return view;
  if (selected?.kind === 'module') return selected.container ?? 'modules';
  if (canFocus) return 'focus';
  // One module alone says nothing, so its beans are shown at once.
  const [only, ...others] = model.ofKind('module');
  return only && others.length === 0 && model.membersOf(only.key).length > 0 ? only.key : 'modules';
}
