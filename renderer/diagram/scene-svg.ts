import { escapeHtml } from '../../app/report/format.ts';
import { type KeyEntry, SYMBOL_PX } from './key.ts';
import { CHARACTER_WIDTH, type Label, LABEL_SIZE } from './labels.ts';
import { LABEL_RIM } from './paint.ts';
import type { Scene } from './scene.ts';
import type { Shading } from './shading.ts';
import { DASHES, type Shape } from './symbols.ts';

const KEY = { lineHeight: 20, margin: 10, baseline: 11, shadeWidth: 4 };

type Attributes = Record<string, string | number | undefined>;

const rounded = (pixels: number): number => Number(pixels.toFixed(1));

function tag(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return [`${key}="${typeof value === 'number' ? rounded(value) : escapeHtml(value)}"`];
  });
  return `<${name} ${written.join(' ')}>${content}</${name}>`;
}

export function svgElement(shape: Shape): [name: string, attributes: Attributes] {
  if ('path' in shape) {
    const points = shape.path.map(({ x, y }) => `${rounded(x)},${rounded(y)}`).join(' ');
    const dashes = shape.dashed ? DASHES.join(' ') : undefined;
    const style = { fill: 'none', stroke: shape.colour, 'stroke-width': shape.width };
    return ['polyline', { points, ...style, 'stroke-dasharray': dashes }];
  }
  const { x, y, radius, square, fill = 'none', outline } = shape;
  const style = { fill, stroke: outline?.colour, 'stroke-width': outline?.width };
  if (!square) return ['circle', { cx: x, cy: y, r: radius, ...style }];
  return ['rect', { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius, ...style }];
}

const shapeTags = (shapes: Shape[]): string => shapes.map((shape) => tag(...svgElement(shape))).join('');
const labelTag = ({ x, y, text }: Label): string => tag('text', { x, y }, escapeHtml(text));

interface KeyItem {
  symbol: string;
  symbolWidth: number;
  text: string;
}

function scaleItem({ overlay, least, most, shades }: Shading): KeyItem {
  const swatch = (fill: string, index: number): string =>
    tag('rect', { x: index * KEY.shadeWidth, y: 3, width: KEY.shadeWidth, height: 8, fill });
  const text = `${overlay.label}, ${overlay.format(least)} to ${overlay.format(most)}`;
  return { symbol: shades.map(swatch).join(''), symbolWidth: shades.length * KEY.shadeWidth, text };
}

/** In lines from `top` down to `bottom`. */
function keyTags(items: KeyItem[], top: number, width: number): { tags: string; bottom: number } {
  let [x, y] = [KEY.margin, top];
  const tags = items.map(({ symbol, symbolWidth, text }) => {
    const length = symbolWidth + CHARACTER_WIDTH * text.length + 2 * KEY.margin;
    if (x > KEY.margin && x + length > width) [x, y] = [KEY.margin, y + KEY.lineHeight];
    const transform = `translate(${rounded(x)} ${rounded(y)})`;
    x += length;
    return tag('g', { transform }, symbol + labelTag({ x: symbolWidth + 5, y: KEY.baseline, text }));
  });
  return { tags: tags.join(''), bottom: y + KEY.lineHeight };
}

/** The scene, with its key below it. */
export function sceneSvg(scene: Scene, entries: KeyEntry[], shading?: Shading): string {
  const { width, height, theme, halos, strokes, dots, marks, labels } = scene;
  const items = entries.map(({ label, shapes }) => ({
    symbol: shapeTags(shapes),
    symbolWidth: SYMBOL_PX.width,
    text: label,
  }));
  const key = keyTags([...items, ...(shading ? [scaleItem(shading)] : [])], height + KEY.margin, width);
  const size = { width, height: key.bottom };
  const rim = { stroke: theme.surface, 'stroke-width': LABEL_RIM, 'paint-order': 'stroke' };
  const picture =
    shapeTags([...halos, ...strokes, ...dots, ...marks]) + tag('g', rim, labels.map(labelTag).join(''));
  const content =
    tag('rect', { ...size, fill: theme.surface }) + tag('svg', { width, height }, picture) + key.tags;
  const style = {
    fill: theme.text,
    'font-family': theme.fontFamily,
    'font-size': LABEL_SIZE,
    'stroke-linejoin': 'round',
  };
  return tag('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, ...style }, content);
}
