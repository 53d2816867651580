import { renderSvg } from '../../app/report/charts/svg.ts';
import { FONT_SIZE } from '../../app/report/charts/frame.ts';
import { type Chart, type HourMap, REPORT_THEME } from '../../app/report/documents/model.ts';
import { escapeHtml } from '../../app/report/format.ts';

/** In CSS pixels. The PDF draws the same layout at a smaller scale. */
export const PAGE_WIDTH = 1040;
export const CHART_GAP = 24;
/** Two rows of charts, with a heading, fill a page of the PDF. */
const CHART_HEIGHT = 276;
const TALL_CHART_HEIGHT = 340;

export function chartWidth(chartsInRow: number): number {
  return (PAGE_WIDTH - CHART_GAP * (chartsInRow - 1)) / chartsInRow;
}

export function chartSvg({ option, tall, height }: Chart, width: number): string {
  return renderSvg(option, width, height ?? (tall ? TALL_CHART_HEIGHT : CHART_HEIGHT));
}

const MAP = { left: 76, top: 22, height: 144, bottom: 20 };
/** So few days are rows, with the time of day across. */
const MOST_DAYS_AS_ROWS = 8;
const ROW_HEIGHT = 18;
/** Cells this large have a gap between them. */
const LEAST_PARTED_CELL = 12;
const CHARACTER_WIDTH = 0.53 * FONT_SIZE;

const rounded = (pixels: number): number => Number(pixels.toFixed(2));

function label(content: string, x: number, y: number, anchor = 'start'): string {
  return `<text x="${rounded(x)}" y="${rounded(y)}" text-anchor="${anchor}">${escapeHtml(content)}</text>`;
}

/** One path for each colour keeps a year's map small. The worst are painted last, so that no neighbour hides them. */
export function mapSvg({ grid, colours: { colourAt, legend } }: HourMap): string {
  const { fontFamily, muted, axis } = REPORT_THEME;
  const days = {
    at: grid.day,
    count: grid.days,
    ticks: grid.dayTicks.map(({ day, label }) => [day, label] as const),
  };
  const steps = {
    at: grid.step,
    count: grid.steps,
    ticks: grid.stepTicks.map(({ step, label }) => [step, label] as const),
  };
  const daysAreRows = grid.days <= MOST_DAYS_AS_ROWS;
  const [across, down] = daysAreRows ? [steps, days] : [days, steps];
  const { left, top } = MAP;
  const [width, height] = [PAGE_WIDTH - left - 1, daysAreRows ? ROW_HEIGHT * grid.days : MAP.height];
  const [cellWidth, cellHeight] = [width / across.count, height / down.count];
  // Cells without a gap overlap a little, or their edges would show as seams.
  const extent = (cell: number): number => rounded(cell >= LEAST_PARTED_CELL ? cell - 1 : cell + 0.3);
  const [right, below] = [extent(cellWidth), extent(cellHeight)];
  const outlines = new Map(legend.map(({ colour }) => [colour, [] as string[]]));
  across.at.forEach((column, position) => {
    const corner = `${rounded(left + column * cellWidth)} ${rounded(top + down.at[position] * cellHeight)}`;
    outlines.get(colourAt(position))?.push(`M${corner}h${right}v${below}h-${right}z`);
  });
  const cells = [...outlines].flatMap(([colour, parts]) =>
    parts.length > 0 ? `<path fill="${colour}" d="${parts.join('')}"/>` : [],
  );
  let x = left;
  const key = legend.map(({ label: name, colour }) => {
    const entry = `<rect x="${rounded(x)}" y="4" width="11" height="11" fill="${colour}"/>${label(name, x + 15, 13.5)}`;
    x += 30 + CHARACTER_WIDTH * name.length;
    return entry;
  });
  const ticks = [
    ...down.ticks.map(([row, name]) => label(name, left - 5, top + (row + 0.5) * cellHeight + 4, 'end')),
    ...across.ticks.flatMap(([column, name]) => {
      const start = left + column * cellWidth;
      if (start + 3 + CHARACTER_WIDTH * name.length > PAGE_WIDTH) return [];
      return `<path stroke="${axis}" d="M${rounded(start)} ${top + height}v12"/>${label(name, start + 3, top + height + 13)}`;
    }),
  ];
  const frame = `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="${axis}" stroke-width="0.5"/>`;
  const total = top + height + MAP.bottom;
  const size = `width="${PAGE_WIDTH}" height="${total}" viewBox="0 0 ${PAGE_WIDTH} ${total}"`;
  const type = `font-family="${fontFamily}" font-size="${FONT_SIZE}" fill="${muted}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${type}>${[frame, ...cells, ...key, ...ticks].join('')}</svg>`;
}
