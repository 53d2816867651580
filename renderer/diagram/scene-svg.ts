import { escapeHtml } from '../../app/report/format.ts';
import { type Label, LABEL_SIZE } from './labels.ts';
import { DASHES } from './paint.ts';
import type { Dot, Scene, Stroke } from './scene.ts';
import type { Shading } from './shading.ts';

const KEY = { height: 28, left: 90, shadeWidth: 5 };

function tag(name: string, attributes: Record<string, string | number | undefined>, content = ''): string {
  const written = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return [`${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : escapeHtml(value)}"`];
  });
  return `<${name} ${written.join(' ')}>${content}</${name}>`;
}

function strokeTag({ from, to, colour, width, dashed }: Stroke): string {
  const style = {
    stroke: colour,
    'stroke-width': width,
    'stroke-dasharray': dashed ? DASHES.join(' ') : undefined,
  };
  return tag('line', { x1: from.x, y1: from.y, x2: to.x, y2: to.y, ...style });
}

function dotTag({ x, y, radius, square, fill = 'none', outline }: Dot): string {
  const style = { fill, stroke: outline?.colour, 'stroke-width': outline?.width };
  if (!square) return tag('circle', { cx: x, cy: y, r: radius, ...style });
  return tag('rect', { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius, ...style });
}

const labelTag = ({ x, y, text }: Label): string => tag('text', { x, y }, escapeHtml(text));

function keyTags({ overlay, least, most, shades }: Shading, top: number): string[] {
  const y = top + 18;
  const leftOf = (index: number): number => KEY.left + index * KEY.shadeWidth;
  return [
    tag('text', { x: KEY.left - 6, y, 'text-anchor': 'end' }, escapeHtml(overlay.format(least))),
    ...shades.map((fill, index) =>
      tag('rect', { x: leftOf(index), y: y - 8, width: KEY.shadeWidth, height: 8, fill }),
    ),
    labelTag({ x: leftOf(shades.length) + 6, y, text: `${overlay.format(most)} · ${overlay.label}` }),
  ];
}

/** The scene, with the key to its colours below it. */
export function sceneSvg({ width, height, theme, strokes, dots, labels }: Scene, shading?: Shading): string {
  const size = { width, height: height + (shading ? KEY.height : 0) };
  const shapes = [...strokes.map(strokeTag), ...dots.map(dotTag), ...labels.map(labelTag)];
  const content = [
    tag('rect', { ...size, fill: theme.surface }),
    tag('svg', { width, height }, shapes.join('')),
    ...(shading ? keyTags(shading, height) : []),
  ];
  const text = { fill: theme.text, 'font-family': theme.fontFamily, 'font-size': LABEL_SIZE };
  return tag('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, ...text }, content.join(''));
}
