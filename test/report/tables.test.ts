import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { emptySolution, solutionParts } from '../../app/grid/solution.ts';
import { beforeAfter } from '../../app/report/before-after.ts';
import { comparisonColumns, comparisonNotes } from '../../app/report/comparison-table.ts';
import { tableCsv } from '../../app/report/csv.ts';
import { recurringViolations } from '../../app/report/documents/restoration.ts';
import { awkwardCase, comparisonOf, row } from './examples.ts';

describe('the comparison table', () => {
  const rows = [
    row('=1+1', 'benchmark', 1.23456e-4, { failures: 2, feasibleShare: 0.5 }),
    row('=1+1+socp', 'trained', 1e-6, { totalSeconds: 0.0123 }),
  ];
  const comparison = comparisonOf(['=1+1', 'socp'], rows, { acSeconds: 0.05 });
  const columns = comparisonColumns(comparison);
  const texts = (key) => rows.map(columns.find((column) => column.key === key).text);

  it('tells a combination from a name with a plus sign', () => {
    expect(texts('source')).toEqual(['=1+1', 'Combined']);
  });

  it('marks and explains a loss over fewer scenarios', () => {
    expect(texts('loss')).toEqual(['1.23e-4*', '1.00e-6']);
    expect(comparisonNotes(comparison)[0]).toMatch(/^\* Over the converged scenarios only/);
  });

  it('sets the total time beside that of AC-OPF', () => {
    expect([texts('totalSeconds'), texts('acSeconds')]).toEqual([
      ['–', '12.3'],
      ['50.0', '50.0'],
    ]);
  });

  it('saves as CSV with units, unrounded numbers and no formula', () => {
    const [first] = Papa.parse(new TextDecoder().decode(tableCsv(columns, rows)), { header: true }).data;
    expect(Number(first['Mean loss'])).toBe(1.23456e-4);
    expect(first).toMatchObject({ 'Feasible (%)': '50', 'Total time (ms)': '', Failed: '2' });
    expect(first.Source).toMatch(/^.=1\+1$/);
  });
});

it('gathers a batch’s violations by place, each at its worst', () => {
  const flow = (id, severity) => ({ kind: 'flow', id, severity });
  const results = [[flow(1, 0.2), flow(2, 0.1)], [flow(2, 0.5)], [flow(2, 0.3)]].map((violations, index) => ({
    scenario: `s${index}`,
    assessment: { violations },
  }));
  expect(recurringViolations(results)).toEqual([
    { violation: flow(2, 0.5), scenario: 's1', scenarios: 3 },
    { violation: flow(1, 0.2), scenario: 's0', scenarios: 1 },
  ]);
});

describe('a scenario before and after', () => {
  const network = buildNetwork(awkwardCase);
  const solutionWith = (values) => {
    const solution = emptySolution(network);
    const parts = solutionParts(network, solution);
    for (const quantity of Object.keys(values)) parts[quantity].set(values[quantity]);
    return solution;
  };
  const dc = solutionWith({ va: [Math.PI / 6, Math.PI / 6, 0], pg: [1.5, 0.4], pf: [0, -0.95, 0] });
  const solution = solutionWith({
    vm: [1.1 + 1e-7, 1.1 + 1e-5, 0.97],
    pf: [0, 0.3, 0],
    qf: [0, 0.4, 0],
    pt: [0, -0.456, 0],
    qt: [0, -0.608, 0],
  });
  const before = [{ source: 'dc', solution: dc }];
  const view = beforeAfter(network, {
    result: { scenario: 'a', status: 'feasible', solution },
    before,
    truth: null,
  });

  it('is in the user’s units, with angles from the reference bus', () => {
    expect(view.buses[2].vm).toEqual({
      before: [null],
      after: 0.97,
      truth: null,
      min: 0.9,
      max: 1.1,
      beyondLimit: false,
    });
    expect(view.buses[2].va.before[0]).toBeCloseTo(-30);
    expect(view.generators[0].pg).toMatchObject({ before: [150], max: 500 });
  });

  it('loads a branch by the end that carries more, and only if it has a rating', () => {
    expect(view.branches[1].loading.after).toBeCloseTo(80);
    expect(view.branches[1].loading.before[0]).toBeCloseTo(100);
    expect(view.branches[0].loading).toMatchObject({ after: null, max: null });
  });

  it('marks what breaks a limit by more than the tolerance of feasibility', () => {
    expect(view.buses.map(({ vm }) => vm.beyondLimit)).toEqual([false, true, false]);
  });

  it('survives JSON', () => expect(JSON.parse(JSON.stringify(view))).toEqual(view));

  it('has nothing after a failure', () => {
    const failed = beforeAfter(network, { result: { scenario: 'a', status: 'failed' }, before, truth: null });
    expect(failed.buses.map(({ vm }) => vm.after)).toEqual([null, null, null]);
  });
});
