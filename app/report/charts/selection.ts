import type { Selection } from '../../planning/results.ts';
import { formatCount } from '../format.ts';
import type { ChartTheme } from '../theme.ts';
import { valueAxis } from './axes.ts';
import { chart, type ChartOption, FONT_SIZE, tooltipHtml } from './frame.ts';
import { dots, line } from './marks.ts';

const CURVE_POINTS = 300;

/** The run's loads from the highest to the lowest, with each chosen hour under its number. */
export function selectionChart({ loadsMw, hours }: Selection, theme: ChartTheme): ChartOption {
  const loads = loadsMw.filter((load) => load !== null).sort((a, b) => b - a);
  const stride = Math.ceil(loads.length / CURVE_POINTS);
  const curve = loads.flatMap((load, rank) =>
    rank % stride === 0 || rank === loads.length - 1 ? [[rank + 1, load]] : [],
  );
  const chosen = hours.map(({ loadMw }) => [loads.indexOf(loadMw ?? NaN) + 1, loadMw]);
  return chart(theme, {
    xAxis: { ...valueAxis(theme, 'Hours at or above'), min: 0, max: loads.length },
    yAxis: { ...valueAxis(theme, 'Load (MW)'), scale: true },
    series: [
      line({ name: 'Load', colour: theme.restored, dashes: 'solid' }, curve),
      {
        ...dots({ name: 'Chosen hour', colour: theme.limit, symbol: 'circle' }, chosen, 8),
        z: 5,
        label: {
          show: true,
          position: 'top',
          color: theme.text,
          fontSize: FONT_SIZE,
          formatter: ({ dataIndex }: { dataIndex: number }) => String(dataIndex + 1),
        },
        labelLayout: { moveOverlap: 'shiftY' },
      },
    ],
    tooltip: {
      formatter(hovered) {
        const { scenario, loadMw } = hours[[hovered].flat()[0].dataIndex];
        return tooltipHtml({ title: scenario, lines: [['Load', `${formatCount(loadMw)} MW`]] });
      },
    },
    whenEmpty: 'No hour has a solution.',
  });
}
