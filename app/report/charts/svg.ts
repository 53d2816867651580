import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { ChartOption } from './frame.ts';
import { CHART_MODULES } from './modules.ts';

use([...CHART_MODULES, SVGRenderer]);

/** Needs no DOM. The size is in CSS pixels. */
export function renderSvg(option: ChartOption, width: number, height: number): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption(option);
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
