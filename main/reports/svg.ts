import { renderSvg } from '../../app/report/charts/svg.ts';
import { type Chart, REPORT_THEME } from '../../app/report/documents/model.ts';
import { type HourMap, mapSvg } from '../../app/report/map-svg.ts';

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

export function hourMapSvg(map: HourMap, width = PAGE_WIDTH): string {
  return mapSvg(map, REPORT_THEME, width);
}
