import { type ECElementEvent, type EChartsType, init, use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { CHART_MODULES } from '../../app/report/charts/modules.ts';

use([...CHART_MODULES, CanvasRenderer]);

export function createChart(element: HTMLElement, onClick: (point: ECElementEvent) => void): EChartsType {
  const chart = init(element);
  chart.on('click', onClick);
  return chart;
}
