import { type ECElementEvent, type EChartsType, init, use } from 'echarts/core';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';
import type { ChartOption } from '../../app/report/charts/frame.ts';
import { CHART_MODULES } from '../../app/report/charts/modules.ts';

use([...CHART_MODULES, CanvasRenderer, SVGRenderer]);

export function createChart(element: HTMLElement, onClick: (point: ECElementEvent) => void): EChartsType {
  const chart = init(element);
  chart.on('click', onClick);
  return chart;
}

export function chartSvg(option: ChartOption, width: number, height: number): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption(option);
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
