import { LABEL_SIZE } from './labels.ts';
import type { Dot, Scene, Stroke } from './scene.ts';

export const DASHES = [4, 4];
/** Below this radius a circle looks like a square, which is several times quicker to draw. */
const SMALLEST_CIRCLE = 2;

export function paintScene(canvas: HTMLCanvasElement, scene: Scene): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  // Setting the size also clears the canvas.
  canvas.width = Math.round(scene.width * devicePixelRatio);
  canvas.height = Math.round(scene.height * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  for (const stroke of scene.strokes) paintStroke(context, stroke);
  for (const dot of scene.dots) paintDot(context, dot);

  context.font = `${LABEL_SIZE}px ${scene.theme.fontFamily}`;
  context.fillStyle = scene.theme.text;
  for (const { text, x, y } of scene.labels) context.fillText(text, x, y);
}

function paintStroke(context: CanvasRenderingContext2D, { from, to, colour, width, dashed }: Stroke): void {
  context.strokeStyle = colour;
  context.lineWidth = width;
  if (dashed) context.setLineDash(DASHES);
  context.beginPath();
  context.moveTo(from.x, from.y);
  context.lineTo(to.x, to.y);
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
