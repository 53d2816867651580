import { describe, expect, it } from 'vitest';
import {
  cumulativeErrorChart,
  densityDifferenceChart,
  lossChart,
} from '../../app/report/charts/comparison.ts';
import { inconsistencyChart } from '../../app/report/charts/inconsistency.ts';
import {
  biasChart,
  trainingChart,
  trustChart,
  weightChart,
  weightOverviewChart,
} from '../../app/report/charts/learning.ts';
import {
  branchLoadingChart,
  dispatchChart,
  voltageProfileChart,
} from '../../app/report/charts/operating-point.ts';

import { CHART_THEMES, sourceColour } from '../../app/report/theme.ts';
import { chartSvg } from '../../main/reports/svg.ts';
import { comparisonOf, row } from './examples.ts';

const theme = CHART_THEMES.dark;
const ENTITIES = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&amp;': '&' };
const drawnTexts = (option) =>
  [...chartSvg({ option }, 900).matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) =>
    text.replace(/&\w+;/g, (entity) => ENTITIES[entity]),
  );
const plotted = (option, name) =>
  option.series.find((series) => series.name === name).data.filter((value) => value !== null);

const reading = (after, min, max) => ({
  before: [0.99 * after],
  after,
  truth: null,
  min,
  max,
  beyondLimit: after < min || after > max,
});

function viewOf(count, source = 'socp') {
  const ids = Array.from({ length: count }, (_, index) => index + 1);
  return {
    sources: [source],
    buses: ids.map((id) => ({ id, name: source, vm: reading(1 + Math.sin(id) / 20, 0.9, 1.1) })),
    generators: ids.map((id) => ({ id, name: source, bus: id, pg: reading(50 + (id % 7), 0, 9999) })),
    branches: ids.map((id) => ({
      id,
      name: source,
      flow: reading(5, null, 10),
      loading: reading(id % 90, null, 100),
    })),
  };
}

function chartsNaming(source) {
  const curve = { x: [1e-4, 1e-2], y: [0.5, 1] };
  const curves = { vm: curve, va: curve };
  const details = [{ source, method: 'trained', cumulativeError: curves, densityDifference: curves }];
  const comparison = comparisonOf([source], [row(source, 'trained', 1e-5)], { details });
  const learned = [{ source, quantity: 'vm', ids: [1, 2], weights: [1, 1e6], biases: [0.1, -0.1], trust: 1 }];
  const inconsistency = { meanMismatchMva: 1, worstMismatchMva: 9, worstBus: 2 };
  return [
    lossChart(comparison, theme),
    cumulativeErrorChart(comparison, { method: 'trained' }, 'vm', theme),
    densityDifferenceChart(comparison, { method: 'trained' }, 'va', theme),
    weightOverviewChart(learned, theme),
    weightChart(learned, 'vm', theme),
    biasChart(learned, 'vm', theme),
    trustChart(learned, theme),
    inconsistencyChart([{ source, inconsistency }], theme),
    voltageProfileChart(viewOf(3, source), theme),
    dispatchChart(viewOf(3, source), 'pg', theme),
    branchLoadingChart(viewOf(3, source), theme),
  ];
}

describe('users’ text', () => {
  it.each(['<b>x</b>', '=1+1', 'Zürich, "Nord"', '{a|x} {b} {c}', 'constructor'])(
    '%s is drawn as it is',
    (name) => {
      for (const option of chartsNaming(name)) expect(drawnTexts(option)).toContain(name);
    },
  );

  it('is escaped in every tooltip that we write', () => {
    const formatters = chartsNaming('<b>x</b>').flatMap(({ tooltip }) => tooltip.formatter ?? []);
    expect(formatters).toHaveLength(9);
    for (const formatter of formatters) {
      expect(formatter([{ dataIndex: 0 }])).toContain('&#60;b&#62;x');
      expect(formatter([{ dataIndex: 0 }])).not.toContain('<b>');
    }
  });
});

describe('a network of 10,000 buses', () => {
  const view = viewOf(10_000);
  view.buses[4320].vm = reading(1.13, 0.9, 1.1);
  view.buses[4321].vm = reading(0.85, 0.9, 1.1);
  view.generators[776].pg = { ...reading(60, 0, 55), before: [60] };
  view.branches[8887].loading = reading(140, null, 100);

  it('is thinned without losing the voltages beyond their limits', () => {
    const option = voltageProfileChart(view, theme);
    expect(option.xAxis.data.length).toBeLessThanOrEqual(300);
    expect(plotted(option, 'Beyond a limit')).toEqual([1.13, 0.85]);
  });

  it('shows the overloaded branch first, and the generator beyond its limit although it did not move', () => {
    expect(branchLoadingChart(view, theme).xAxis.data[0]).toBe('8888');
    expect(plotted(dispatchChart(view, 'pg', theme), 'Beyond a limit')).toEqual([60]);
  });
});

describe('awkward figures', () => {
  it('shares out a quantity’s weight in full when a source gives only some of its elements', () => {
    const learned = [
      { source: 'socp', quantity: 'q', ids: [1, 2], trust: 0.6 },
      { source: 'dc', quantity: 'q', ids: [2], trust: 0.8 },
    ];
    expect(drawnTexts(trustChart(learned, theme))).toEqual(expect.arrayContaining(['60%', '40%']));
  });

  it('draws a loss of zero at the low end of the log scale', () => {
    const option = lossChart(
      comparisonOf(['dc'], [row('dc', 'trained', 0), row('dc', 'benchmark', 3e-4)]),
      theme,
    );
    expect(plotted(option, 'Trained')[0].value).toBe(option.xAxis.min);
    expect(chartSvg({ option }, 600)).not.toContain('NaN');
  });

  it('says why there is nothing to draw', () => {
    expect(drawnTexts(lossChart(comparisonOf(['dc'], [row('dc', 'unit', null)]), theme))).toEqual([
      'This chart needs true AC solutions.',
    ]);
    expect(drawnTexts(trainingChart([], theme))).toEqual(['There are no training steps to show.']);
  });

  it('breaks the loss curve between two candidates', () => {
    const history = ['a', 'a', 'b', 'b'].map((stage, step) => ({ step, stage, training: 1, validation: 2 }));
    const losses = trainingChart(history, theme).series[1].data.map(([, loss]) => loss);
    expect(losses).toEqual([2, 2, NaN, 2, 2]);
  });

  it('gives seven sources and their combination eight colours, and a built-in source always the same', () => {
    const sources = ['mine', 'dc', 'socp', 'theirs', 'qc', 'sdp', 'other'];
    const colours = [...sources, sources.join('+')].map((source) => sourceColour(theme, source, sources));
    expect(new Set(colours).size).toBe(8);
    expect(sourceColour(theme, 'dc', ['dc'])).toBe(colours[1]);
  });
});
