// Pans and zooms the drawing, with d3-zoom.
import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from 'd3-zoom';
import { centreOf, encloses, type Box, type Point } from './geometry.js';

/** `readable` is the smallest scale at which names can be read, and `usual` is used below it. */
const SCALE = { least: 0.02, readable: 0.62, usual: 0.8, fitted: 1.15, most: 3 };
const MARGIN = 32;

export class Camera {
  private readonly svg: Selection<SVGSVGElement, unknown, null, undefined>;
  private readonly behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent([SCALE.least, SCALE.most])
    .clickDistance(4);

  constructor(
    private readonly element: SVGSVGElement,
    onMove: (transform: string, visible: Box) => void,
  ) {
    this.behaviour.on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
      onMove(transform.toString(), this.visible()),
    );
    // A double click opens a module instead.
    this.svg = select(element).call(this.behaviour).on('dblclick.zoom', null);
  }

  /** The part of the drawing that is in the window. */
  visible(): Box {
    const { x, y, k } = zoomTransform(this.element);
    const { clientWidth, clientHeight } = this.element;
    return { x: -x / k, y: -y / k, width: clientWidth / k, height: clientHeight / k };
  }

  zoomBy(factor: number): void {
    this.behaviour.scaleBy(this.svg, factor);
  }

  panTo({ x, y }: Point): void {
    this.behaviour.translateTo(this.svg, x, y);
  }

  fit(bounds: Box): void {
    this.look(centreOf(bounds), this.scaleFor(bounds));
  }

  /** Shows the first of `areas` that can be read whole, or else the part around `anchor`. */
  frame(areas: [Box, ...Box[]], anchor: Box | undefined): void {
    const readable = areas.find((area) => this.scaleFor(area) >= SCALE.readable);
    if (readable) return this.fit(readable);
    const bounds = areas.at(-1) ?? areas[0];
    const wanted = anchor ? centreOf(anchor) : bounds;
    const within = (at: number, start: number, length: number, pixels: number): number => {
      const half = (pixels / 2 - MARGIN) / SCALE.usual;
      if (2 * half >= length) return start + length / 2;
      return Math.min(Math.max(at, start + half), start + length - half);
    };
    const x = within(wanted.x, bounds.x, bounds.width, this.element.clientWidth);
    const y = within(wanted.y, bounds.y, bounds.height, this.element.clientHeight);
    this.look({ x, y }, SCALE.usual);
  }

  /** Pans to a node, unless it is in the window already. */
  reveal(box: Box): void {
    if (!encloses(this.visible(), box)) this.panTo(centreOf(box));
  }

  private scaleFor({ width, height }: Box): number {
    const { clientWidth, clientHeight } = this.element;
    const scale = Math.min(
      (clientWidth - 2 * MARGIN) / width,
      (clientHeight - 2 * MARGIN) / height,
    );
    return Math.max(SCALE.least, Math.min(SCALE.fitted, scale));
  }

  private look({ x, y }: Point, scale: number): void {
    const { clientWidth, clientHeight } = this.element;
    const centred = zoomIdentity.translate(clientWidth / 2, clientHeight / 2);
    this.behaviour.transform(this.svg, centred.scale(scale).translate(-x, -y));
  }
}
