// The search box, and the lists of modules, problems and conditions.
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { count } from '../../../model/words.js';
import type { Item } from '../../data.js';
import type { Model } from '../model.js';
import { go } from '../route.js';
import { search } from '../search.js';
import { ItemList } from './item-list.js';

interface Props {
  model: Model;
  selected: Item | undefined;
}

export function Sidebar({ model, selected }: Props): JSX.Element {
  const { application, framework, moduleWords, notes } = model.data;
  const [query, setQuery] = useState('');
  const isSearching = query.trim() !== '';
  const found = useMemo(() => (isSearching ? search(model, query) : []), [model, query]);
  const input = useRef<HTMLInputElement>(null);
  const results = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== '/' || event.target === input.current) return;
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && found[0]) go({ select: found[0].key });
    if (event.key === 'ArrowDown') {
      event.preventDefault();
      results.current?.querySelector('a')?.focus();
    }
    if (event.key === 'Escape' && query !== '') {
      event.stopPropagation();
      setQuery('');
    }
  };
  const totals = [
    count(model.ofKind('module').length, moduleWords.one, moduleWords.many),
    count(model.ofKind('bean').length, 'bean'),
  ];

  return (
    <nav class="sidebar" aria-label="Search and lists">
      <header>
        <h1>{application}</h1>
        <p class="totals">
          {framework}
          <br />
          {totals.join(', ')}
        </p>
        {notes.map((note) => (
          <p key={note} class="notice">
            {note}
          </p>
        ))}
        <input
          ref={input}
          type="search"
          aria-label="Search"
          aria-keyshortcuts="/"
          placeholder="Search, absent beans too ( / )"
          autocomplete="off"
          spellcheck={false}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      </header>
      <div class="lists" ref={results}>
        {isSearching && (
          <>
            <p class="totals" role="status">
              {count(found.length, 'match', 'matches')}
            </p>
            <ItemList model={model} label="Matches" items={found} selected={selected} showsKinds />
          </>
        )}
        <Lists model={model} selected={selected} isHidden={isSearching} />
      </div>
    </nav>
  );
}

function Lists({ model, selected, isHidden }: Props & { isHidden: boolean }): JSX.Element | null {
  const lists = useMemo(() => listsOf(model), [model]);
  const hasErrors = model.ofKind('problem').some(({ sign }) => sign === 'error');
  const [chosen, choose] = useState(hasErrors || selected?.kind === 'problem' ? 1 : 0);
  const current = lists[chosen];
  if (isHidden || !current) return null;
  return (
    <>
      <div class="tabs">
        {lists.map(({ title, items }, index) => (
          <button key={title} aria-pressed={index === chosen} onClick={() => choose(index)}>
            {title} {index > 0 && <span class="amount">{items.length}</span>}
          </button>
        ))}
      </div>
      {current.items.length === 0 && <p class="totals">None.</p>}
      <ItemList
        key={chosen}
        model={model}
        label={current.title}
        items={current.items}
        isCompact={chosen === 0}
        selected={selected}
      />
    </>
  );
}

function listsOf(model: Model): { title: string; items: Item[] }[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const byName = (items: Item[]): Item[] => items.toSorted((a, b) => compare(a.name, b.name));
  const own = model.ofKind('module').filter(({ container }) => !container);
  return [
    { title: 'Index', items: [...byName(own), ...byName(model.ofKind('library'))] },
    { title: 'Problems', items: model.ofKind('problem') },
    { title: 'Conditions', items: model.ofKind('condition') },
  ];
}
