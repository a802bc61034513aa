import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Location } from '../../../model/location.js';
import type { Model } from '../model.js';

interface Props {
  model: Model;
  location: Location;
  startsOpen?: boolean;
}

/** A file and line, which unfolds to the source lines there. */
export function Source({ model, location, startsOpen = false }: Props): JSX.Element {
  const [isOpen, setOpen] = useState(startsOpen);
  const { file, line } = location;
  const lines = model.linesAround(file, line);
  const indent = Math.min(...lines.map(([, text]) => text.search(/\S|$/)));
  const cut = file.lastIndexOf('/') + 1;
  return (
    <div class="source">
      <button
        aria-expanded={isOpen}
        disabled={lines.length === 0}
        title={`${file}:${line}`}
        onClick={() => setOpen(!isOpen)}
      >
        <span class="folder">{file.slice(0, cut)}</span>
        <span>{file.slice(cut)}</span>
        <span class="line">:{line}</span>
      </button>
      {isOpen && lines.length > 0 && (
        <pre>
          {lines.map(([number, text, isAltered]) => (
            <div key={number} class={number === line ? 'own' : undefined}>
              <span class="number">{number}</span>
              <code>
                {number === line && !isAltered
                  ? marked(text, location, indent)
                  : text.slice(indent)}
              </code>
            </div>
          ))}
        </pre>
      )}
    </div>
  );
}

function marked(text: string, location: Location, indent: number): JSX.Element {
  const { line, column, endLine = line, endColumn = column } = location;
  const [start, end] = [column - 1, endLine > line ? text.length : endColumn - 1];
  return (
    <>
      {text.slice(indent, start)}
      <mark>{text.slice(start, end)}</mark>
      {text.slice(end)}
    </>
  );
}
