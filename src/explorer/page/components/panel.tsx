// Explains the selection.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Item, Row, Section } from '../../data.js';
import type { Model } from '../model.js';
import { hrefOf } from '../route.js';
import { kindName } from '../words.js';
import { SignBadge } from './sign.js';
import { Source } from './source.js';

const ROWS_SHOWN = 12;
const DEEPEST_INDENT = 6;

interface Props {
  model: Model;
  item: Item;
  view: string;
  onClose(): void;
}

export function Panel({ model, item, view, onClose }: Props): JSX.Element {
  const problems = model.problemsOf(item.key).map(({ key, name, sign, statement }): Row => ({
    text: name,
    to: key,
    sign,
    remark: statement,
  }));
  const sections = [
    ...(problems.length > 0 ? [{ title: 'Problems', rows: problems }] : []),
    ...item.sections,
  ];
  const panel = useRef<HTMLElement>(null);
  // Following a link in the panel removes that link, and the keyboard would lose its place.
  useLayoutEffect(() => {
    if (document.activeElement === document.body) panel.current?.focus({ preventScroll: true });
  }, [view]);
  return (
    <aside ref={panel} class="panel" aria-label="Selection" tabIndex={-1}>
      <header>
        <button class="close" aria-label="Clear the selection" onClick={onClose}>
          ✕
        </button>
        <p class="kind">{kindName(model, item)}</p>
        <h2>
          <SignBadge sign={item.sign} />
          {item.name}
        </h2>
        <p>{item.statement}</p>
        <Actions model={model} item={item} view={view} />
        {item.location && <Source model={model} location={item.location} startsOpen />}
      </header>
      {sections.map((section) => (
        <Rows key={section.title} model={model} section={section} />
      ))}
    </aside>
  );
}

/** Links to the other views that show the item. */
function Actions({ model, item, view }: Omit<Props, 'onClose'>): JSX.Element {
  const container = model.get(item.container);
  const actions: [view: string, title: string][] = [];
  if (model.membersOf(item.key).length > 0) actions.push([item.key, 'Open']);
  if (item.subjects?.length) actions.push(['focus', 'Show it alone']);
  else if (!item.subjects && item.kind !== 'library') actions.push(['focus', 'Show neighbours']);
  if (container) actions.push([container.key, `Show in ${container.name}`]);
  return (
    <p class="actions">
      {actions
        .filter(([target]) => target !== view)
        .map(([target, title]) => (
          <a key={target} href={hrefOf({ select: item.key, view: target })}>
            {title}
          </a>
        ))}
    </p>
  );
}

function Rows({ model, section }: { model: Model; section: Section }): JSX.Element {
  const { title, rows } = section;
  const [showsAll, setShowsAll] = useState(rows.length <= ROWS_SHOWN + 1);
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <ul>
        {(showsAll ? rows : rows.slice(0, ROWS_SHOWN)).map((row, index) => (
          <RowView key={index} model={model} row={row} />
        ))}
      </ul>
      {rows.length > ROWS_SHOWN + 1 && (
        <button class="more" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${rows.length}`}
        </button>
      )}
    </section>
  );
}

function RowView({ model, row }: { model: Model; row: Row }): JSX.Element {
  const { text, to, remark, sign, depth = 0, isCode, location, showsSource } = row;
  const content = isCode ? <code class="typed">{text}</code> : text;
  return (
    <li
      class={depth > 0 ? 'nested' : undefined}
      style={{ '--depth': Math.min(depth, DEEPEST_INDENT) }}
    >
      <SignBadge sign={sign} />
      {model.get(to) ? <a href={hrefOf({ select: to })}>{content}</a> : content}
      {remark && <div class="remark">{remark}</div>}
      {location && <Source model={model} location={location} startsOpen={showsSource} />}
    </li>
  );
}
