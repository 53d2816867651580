import { LABEL_SIZE } from './labels.ts';
import type { Scene } from './scene.ts';
import { DASHES, type Dot, type Stroke } from './symbols.ts';

/** Below this radius a circle looks like a square, which is several times quicker to draw. */
const SMALLEST_CIRCLE = 1.5;
/** A rim of the background's colour keeps a label readable over lines. */
export const LABEL_RIM = 3;

export function paintScene(canvas: HTMLCanvasElement, scene: Scene): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  // Setting the size also clears the canvas.
  canvas.width = Math.round(scene.width * devicePixelRatio);
  canvas.height = Math.round(scene.height * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineJoin = 'round';
  const pen = new Pen(context);
  for (const layer of [scene.halos, scene.strokes, scene.dots, scene.marks]) {
    for (const shape of layer) {
      if ('path' in shape) pen.stroke(shape);
      else pen.dot(shape);
    }
  }

  context.font = `${LABEL_SIZE}px ${scene.theme.fontFamily}`;
  context.fillStyle = scene.theme.text;
  context.strokeStyle = scene.theme.surface;
  context.lineWidth = LABEL_RIM;
  for (const { text, x, y, needsRim } of scene.labels) {
    if (needsRim) context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}

/** Sets a style only when it changes, which costs more than drawing a short line. */
class Pen {
  readonly #context: CanvasRenderingContext2D;
  #fill = '';
  #colour = '';
  #width = 0;

  constructor(context: CanvasRenderingContext2D) {
    this.#context = context;
  }

  stroke({ path, colour, width, dashed }: Stroke): void {
    const context = this.#context;
    if (dashed) context.setLineDash(DASHES);
    context.beginPath();
    for (const { x, y } of path) context.lineTo(x, y);
    this.#trace(colour, width);
    if (dashed) context.setLineDash([]);
  }

  dot({ x, y, radius, square, fill, outline }: Dot): void {
    const context = this.#context;
    const isBox = square || radius < SMALLEST_CIRCLE;
    if (fill && fill !== this.#fill) context.fillStyle = this.#fill = fill;
    if (isBox && fill && !outline) return context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    context.beginPath();
    if (isBox) context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    else context.arc(x, y, radius, 0, 2 * Math.PI);
    if (fill) context.fill();
    if (outline) this.#trace(outline.colour, outline.width);
  }

  #trace(colour: string, width: number): void {
    if (colour !== this.#colour) this.#context.strokeStyle = this.#colour = colour;
    if (width !== this.#width) this.#context.lineWidth = this.#width = width;
    this.#context.stroke();
  }
}
