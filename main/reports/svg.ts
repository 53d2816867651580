import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';

import { CHART_MODULES } from '../../app/report/charts/modules.ts';
import type { Chart } from '../../app/report/documents/model.ts';

use([...CHART_MODULES, SVGRenderer]);

/** In CSS pixels. The PDF draws the same layout at a smaller scale. */
export const PAGE_WIDTH = 1040;
export const CHART_GAP = 24;
/** Two rows of charts, with a heading, fill a page of the PDF. */
const CHART_HEIGHT = 276;
const TALL_CHART_HEIGHT = 340;

export function chartWidth(chartsInRow: number): number {
  return (PAGE_WIDTH - CHART_GAP * (chartsInRow - 1)) / chartsInRow;
}

export function chartSvg({ option, tall }: Pick<Chart, 'option' | 'tall'>, width: number): string {
  const height = tall ? TALL_CHART_HEIGHT : CHART_HEIGHT;
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption(option);
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
