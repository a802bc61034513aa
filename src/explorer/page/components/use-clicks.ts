import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Item } from '../../data.js';
import type { Model } from '../model.js';

/**
 * Returns the graph's click handler. The first click of a double click selects a node, which may
 * move it or cover it with the panel, so the second is caught wherever it lands.
 */
export function useClicks(
  model: Model,
  onSingle: (item: Item) => void,
  onDouble: (item: Item) => void,
): (event: MouseEvent) => void {
  const clicked = useRef<Item | undefined>(undefined);

  useLayoutEffect(() => {
    const onAnyClick = (event: MouseEvent): void => {
      const first = clicked.current;
      clicked.current = undefined;
      if (!first || event.detail !== 2) return;
      event.preventDefault();
      event.stopPropagation();
      getSelection()?.removeAllRanges();
      onDouble(first);
    };
    addEventListener('click', onAnyClick, true);
    return () => removeEventListener('click', onAnyClick, true);
  });

  return ({ target }) => {
    const key = (target as Element).closest('[data-key]')?.getAttribute('data-key');
    clicked.current = model.get(key ?? undefined);
    if (clicked.current) onSingle(clicked.current);
  };
}
