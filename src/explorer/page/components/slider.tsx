import type { JSX } from 'preact';
import type { Stop } from '../../data.js';

interface Props {
  stops: Stop[];
  /** Absent at the last position, which shows the finished graph. */
  stop: Stop | undefined;
  onChange(at: number | undefined): void;
}

const FINISHED = {
  title: 'Finished',
  detail: 'Move the slider to follow the post-processor loop.',
};

export function Slider({ stops, stop, onChange }: Props): JSX.Element {
  const { title, detail } = stop ?? FINISHED;
  const onInput = (at: number): void => onChange(at < stops.length ? at : undefined);
  return (
    <footer class="slider">
      <input
        type="range"
        aria-label="Start-up"
        aria-valuetext={`${title}. ${detail}`}
        list="stops"
        min={0}
        max={stops.length}
        value={stop ? stops.indexOf(stop) : stops.length}
        onInput={(event) => onInput(event.currentTarget.valueAsNumber)}
      />
      <datalist id="stops">
        {[...stops, FINISHED].map((each, index) => (
          <option key={each.title} value={index} />
        ))}
      </datalist>
      <p>
        <strong>{title}</strong>
        <span title={detail}>{detail}</span>
      </p>
    </footer>
  );
}
