import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useState } from 'preact/hooks';
import type { Item } from '../../data.js';
import type { Model } from '../model.js';
import { hrefOf } from '../route.js';
import { kindName } from '../words.js';
import { SignBadge } from './sign.js';

const PAGE = 150;

interface Props {
  model: Model;
  label: string;
  items: Item[];
  selected: Item | undefined;
  /** Set for a list that mixes kinds of item. */
  showsKinds?: boolean;
  /** Set if each note is short enough to stand beside its name. */
  isCompact?: boolean;
}

/** A list of links that is one stop for Tab. The arrow keys move within it. */
export function ItemList(props: Props): JSX.Element {
  const { model, label, items, selected, showsKinds, isCompact } = props;
  const [limit, setLimit] = useState(PAGE);
  const shown = items.slice(0, limit);
  const tabStop = selected && shown.includes(selected) ? selected : shown[0];
  return (
    <div class={isCompact ? 'list compact' : 'list'}>
      <ul aria-label={label} onKeyDown={moveFocus}>
        {shown.map((item) => (
          <li key={item.key}>
            <a
              href={hrefOf({ select: item.key })}
              tabIndex={item === tabStop ? 0 : -1}
              aria-current={item === selected}
            >
              <span class="name" title={item.name}>
                <SignBadge sign={item.sign} />
                {item.name}
              </span>
              <span class="note">
                {showsKinds && (item.kind === 'module' || item.kind === 'bean')
                  ? [kindName(model, item), item.note].filter(Boolean).join(' · ')
                  : item.note}
              </span>
            </a>
          </li>
        ))}
      </ul>
      {items.length > limit && (
        <button class="more" onClick={() => setLimit(limit + PAGE)}>
          Show more ({items.length - limit} left)
        </button>
      )}
    </div>
  );
}

function moveFocus(event: TargetedKeyboardEvent<HTMLUListElement>): void {
  const links = [...event.currentTarget.querySelectorAll('a')];
  const index = links.findIndex((link) => link === event.target);
  const targets = new Map([
    ['ArrowDown', index + 1],
    ['ArrowUp', index - 1],
    ['Home', 0],
    ['End', links.length - 1],
  ]);
  const target = targets.get(event.key);
  if (target === undefined) return;
  event.preventDefault();
  links[target]?.focus();
}
