import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { ChartOption } from '../../app/report/charts/frame.ts';
import { CHART_MODULES } from '../../app/report/charts/modules.ts';

use([...CHART_MODULES, SVGRenderer]);

/** In CSS pixels. The PDF draws the same layout at a smaller scale. */
export const PAGE_WIDTH = 1040;
export const CHART_GAP = 24;
const CHART_HEIGHT = 250;

export function chartWidth(chartsInRow: number): number {
  return (PAGE_WIDTH - CHART_GAP * (chartsInRow - 1)) / chartsInRow;
}

export function chartSvg(option: ChartOption, width: number): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height: CHART_HEIGHT });
  try {
    chart.setOption(option);
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
