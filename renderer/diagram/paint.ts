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
  for (const layer of [scene.halos, scene.strokes, scene.dots, scene.marks]) {
    for (const shape of layer) {
      if ('path' in shape) paintStroke(context, shape);
      else paintDot(context, shape);
    }
  }

  context.font = `${LABEL_SIZE}px ${scene.theme.fontFamily}`;
  context.fillStyle = scene.theme.text;
  context.strokeStyle = scene.theme.surface;
  context.lineWidth = LABEL_RIM;
  for (const { text, x, y } of scene.labels) {
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}

function paintStroke(context: CanvasRenderingContext2D, { path, colour, width, dashed }: Stroke): void {
  context.strokeStyle = colour;
  context.lineWidth = width;
  if (dashed) context.setLineDash(DASHES);
  context.beginPath();
  for (const { x, y } of path) context.lineTo(x, y);
  context.stroke();
  if (dashed) context.setLineDash([]);
}

function paintDot(context: CanvasRenderingContext2D, { x, y, radius, square, fill, outline }: Dot): void {
  context.beginPath();
  if (square || radius < SMALLEST_CIRCLE) context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  else context.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  if (outline) {
    context.strokeStyle = outline.colour;
    context.lineWidth = outline.width;
    context.stroke();
  }
}
