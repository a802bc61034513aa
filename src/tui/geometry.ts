// Divides the screen into panes, and fits lines to a pane's width.
import cliTruncate from 'cli-truncate';
import stringWidth from 'string-width';
import { clamp, type Pane } from './state.js';

export interface Size {
  width: number;
  height: number;
}

export interface Geometry extends Record<Pane | 'body', Size> {
  /** Whether the timeline has the whole height, with the other panes beside it. */
  isWide: boolean;
}

export const SMALLEST: Size = { width: 50, height: 14 };
const WIDE_FROM = 130;
/** The header, the footer and one empty row: ink repaints everything if the screen is full. */
const RESERVED_ROWS = 3;

/** Each size includes the pane's title and, for a left-hand pane, the vertical rule beside it. */
export function geometryOf({ width, height: rows }: Size): Geometry {
  const height = rows - RESERVED_ROWS;
  const body = { width, height };
  if (width >= WIDE_FROM) {
    const left = Math.round(width * 0.48);
    const upper = Math.round(height * 0.45);
    const right = width - left;
    return {
      isWide: true,
      body,
      timeline: { width: left, height },
      registry: { width: right, height: upper },
      detail: { width: right, height: height - upper },
    };
  }
  const left = Math.round(width * 0.64);
  const upper = Math.ceil(height * 0.52);
  return {
    isWide: false,
    body,
    timeline: { width: left, height: upper },
    registry: { width: width - left, height: upper },
    detail: { width, height: height - upper },
  };
}

/** Characters that may be two columns wide. Excludes most alphabets, arrows and box drawing. */
const MAYBE_WIDE = /[\u1100-\u1FFF\u2300-\u24FF\u25FD-\uFFFF]/;

/** Truncates a line to at most `width` columns. */
export function clip(line: string, width: number): string {
  // Measuring width is most of the cost of a frame, so skip it if the line must fit.
  if (line.length <= width && !MAYBE_WIDE.test(line)) return line;
  let cut = line;
  // cli-truncate can return one column too many when it cuts at a wide character.
  for (let limit = width; stringWidth(cut) > width; limit -= 1) cut = cliTruncate(line, limit);
  return cut;
}

/** Truncates or pads a line to exactly `width` columns. */
export function fit(line: string, width: number): string {
  const cut = clip(line, width);
  return cut + ' '.repeat(width - stringWidth(cut));
}

/** The first row of a window that has `row` near its middle. */
export const windowStart = (row: number, rows: number, height: number): number =>
  clamp(row - Math.floor(height / 2), 0, Math.max(0, rows - height));
