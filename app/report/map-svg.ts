// A day-by-hour heat map as SVG, in CSS pixels.
import { FONT_SIZE } from './charts/frame.ts';
import { escapeHtml } from './format.ts';
import type { CellColours, DayGrid, Swatch } from './hour-map.ts';
import type { ChartTheme } from './theme.ts';

export interface HourMap {
  title: string;
  grid: DayGrid;
  colours: CellColours;
}

const [LEFT, TOP, BOTTOM] = [76, 22, 20];
const HEIGHT = 144;
/** So few days are rows, with the time of day across. */
const MOST_DAYS_AS_ROWS = 8;
const ROW_HEIGHT = 18;
/** Cells this large have a gap between them. */
const LEAST_PARTED_CELL = 12;
/** Up to this many small cells of an alarming colour are marked with a dot. */
const MOST_DOTS = 60;
const CHARACTER_WIDTH = 0.53 * FONT_SIZE;

interface Axis {
  /** By position in the timeline. */
  at: Int32Array;
  /** Of a cell. */
  size: number;
  ticks: (readonly [at: number, label: string])[];
}

/** Cells of one colour, each below the one before. */
interface Run {
  column: number;
  row: number;
  length: number;
}

const rounded = (pixels: number): number => Number(pixels.toFixed(2));

function label(content: string, x: number, y: number, anchor = 'start'): string {
  return `<text x="${rounded(x)}" y="${rounded(y)}" text-anchor="${anchor}">${escapeHtml(content)}</text>`;
}

export function mapSvg({ grid, colours }: HourMap, theme: ChartTheme, fullWidth: number): string {
  const { fontFamily, surface, muted, axis } = theme;
  const daysAreRows = grid.days <= MOST_DAYS_AS_ROWS;
  const [width, height] = [fullWidth - LEFT - 1, daysAreRows ? ROW_HEIGHT * grid.days : HEIGHT];
  const days: Axis = {
    at: grid.day,
    size: (daysAreRows ? height : width) / grid.days,
    ticks: grid.dayTicks.map(({ day, label }) => [day, label]),
  };
  const steps: Axis = {
    at: grid.step,
    size: (daysAreRows ? width : height) / grid.steps,
    ticks: grid.stepTicks.map(({ step, label }) => [step, label]),
  };
  const [across, down] = daysAreRows ? [steps, days] : [days, steps];
  const total = TOP + height + BOTTOM;
  let labelsEnd = 0;
  const parts = [
    `<rect width="${fullWidth}" height="${total}" fill="${surface}"/>`,
    `<rect x="${LEFT}" y="${TOP}" width="${width}" height="${height}" fill="none" stroke="${axis}" stroke-width="0.5"/>`,
    ...cells(across, down, colours, surface),
    ...key(colours.legend, fullWidth),
    ...down.ticks.map(([row, name]) => label(name, LEFT - 5, TOP + (row + 0.5) * down.size + 4, 'end')),
    ...across.ticks.flatMap(([column, name]) => {
      const [x, y] = [LEFT + column * across.size, TOP + height];
      const end = x + 3 + CHARACTER_WIDTH * name.length;
      if (x < labelsEnd || end > fullWidth) return [];
      labelsEnd = end;
      return `<path stroke="${axis}" d="M${rounded(x)} ${y}v12"/>${label(name, x + 3, y + 13)}`;
    }),
  ];
  const size = `width="${fullWidth}" height="${total}" viewBox="0 0 ${fullWidth} ${total}"`;
  const type = `font-family="${fontFamily}" font-size="${FONT_SIZE}" fill="${muted}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${type}>${parts.join('')}</svg>`;
}

/** One path for each colour keeps a year's map small. The worst are painted last, so that no neighbour hides them. */
function cells(across: Axis, down: Axis, { colourAt, legend }: CellColours, surface: string): string[] {
  const runs = new Map(legend.map(({ colour }) => [colour, [] as Run[]]));
  across.at.forEach((column, position) => {
    const [row, own] = [down.at[position], runs.get(colourAt(position))];
    const last = own?.at(-1);
    if (down.size < LEAST_PARTED_CELL && last?.column === column && last.row + last.length === row)
      last.length++;
    else own?.push({ column, row, length: 1 });
  });
  // Cells without a gap overlap a little, or their edges would show as seams.
  const extent = (size: number, count = 1): number =>
    rounded(count * size + (size >= LEAST_PARTED_CELL ? -1 : 0.3));
  const place = (column: number, row: number): number[] =>
    [LEFT + column * across.size, TOP + row * down.size].map(rounded);
  const width = extent(across.size);
  return legend.flatMap(({ colour, isAlarm }) => {
    const own = runs.get(colour) ?? [];
    const outline = own.map(
      ({ column, row, length }) =>
        `M${place(column, row).join(' ')}h${width}v${extent(down.size, length)}h-${width}z`,
    );
    const dotted = isAlarm && across.size < LEAST_PARTED_CELL && own.length <= MOST_DOTS ? own : [];
    const dots = dotted.map(({ column, row, length }) => {
      const [x, y] = place(column + 0.5, row + length / 2);
      return `<circle cx="${x}" cy="${y}" r="4.5" fill="${colour}" stroke="${surface}" stroke-width="1.5"/>`;
    });
    return own.length > 0 ? [`<path fill="${colour}" d="${outline.join('')}"/>`, ...dots] : [];
  });
}

function key(legend: Swatch[], fullWidth: number): string[] {
  const widths = legend.map((swatch) => 30 + CHARACTER_WIDTH * swatch.label.length);
  const total = widths.reduce((sum, width) => sum + width, 0);
  let x = Math.max(0, Math.min(LEFT, fullWidth - total));
  return legend.map((swatch, at) => {
    const entry = `<rect x="${rounded(x)}" y="4" width="11" height="11" fill="${swatch.colour}"/>${label(swatch.label, x + 15, 13.5)}`;
    x += widths[at];
    return entry;
  });
}
