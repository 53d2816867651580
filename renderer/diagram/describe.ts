import type { CasePoint } from '../../app/grid/case-point.ts';
import type { Case } from '../../app/grid/case.ts';
import { branchName, unitName } from '../../app/grid/names.ts';
import { elementLabel } from '../../app/report/before-after.ts';
import { areaText, busesOf, busName, busRow, kvText } from '../../app/report/element-columns.ts';
import { ABSENT, formatFixed, formatQuantity, withUnit } from '../../app/report/format.ts';
import type { Fact } from '../ui/facts.ts';
import type { ElementRef } from './graph.ts';
import type { Look } from './scene.ts';

export interface Description {
  title: string;
  facts: Fact[];
}

const fact = (label: string, value = ABSENT): Fact => ({ label, value });
const power = (mw: number, mvar: number): string => `${formatFixed(mw, 1)} MW, ${formatFixed(mvar, 1)} MVAr`;
const sum = (rows: number[], value: (row: number) => number) =>
  rows.reduce((all, row) => all + value(row), 0);

/** `Branch 11 (107-108)` and `Branch A11 (107-108)` alike. */
const titled = (kind: string, name: string): string =>
  `${kind} ${name.replace(/^(branch|generator|unit) /, '')}`;

function describeBus(grid: Case, id: number, point?: CasePoint): Description {
  const row = busRow(grid, id);
  if (row < 0) return { title: `Bus ${id}`, facts: [] };
  const { name = null, pd, qd, vmin, vmax } = grid.buses[row];
  const title = elementLabel('Bus', { id, name });
  const limits = fact('Voltage limits', `${formatFixed(vmin, 2)} to ${formatFixed(vmax, 2)} p.u.`);
  const units = [...grid.generators.keys()].filter((unit) => grid.generators[unit].bus === id);
  const running = units.filter((unit) => point?.generators.on[unit] ?? grid.generators[unit].inService);
  const count = fact('Generators on', units.length > 0 ? `${running.length} of ${units.length}` : ABSENT);
  if (!point) {
    const capacity = running.length > 0 ? sum(running, (unit) => grid.generators[unit].pmax) : null;
    const facts = [
      fact('Nominal load', pd || qd ? power(pd, qd) : ABSENT),
      fact('Capacity', formatQuantity(capacity, 'MW')),
    ];
    return { title, facts: [...facts, count, limits] };
  }
  const { buses, generators } = point;
  const output = power(
    sum(running, (unit) => generators.pg[unit]),
    sum(running, (unit) => generators.qg[unit]),
  );
  const facts = [
    fact('Voltage', buses.vm[row] === 0 ? 'No supply' : `${formatFixed(buses.vm[row], 4)} p.u.`),
    limits,
    fact('Load', buses.pd[row] || buses.qd[row] ? power(buses.pd[row], buses.qd[row]) : ABSENT),
    fact('Generation', running.length > 0 ? output : ABSENT),
  ];
  return { title, facts: [...facts, count] };
}

function describeGenerator(grid: Case, id: number, point?: CasePoint): Description {
  const row = id - 1;
  const { inService, pmin, pmax, qmin, qmax } = grid.generators[row];
  const output = point && power(point.generators.pg[row], point.generators.qg[row]);
  return {
    title: titled('Generator', unitName(grid, row)),
    facts: [
      fact('Output', (point?.generators.on[row] ?? inService) ? output : 'Off'),
      fact('Bus', busesOf(grid, { element: 'generator', id }).map(busName).join()),
      fact('Active limits', `${formatFixed(pmin, 1)} to ${formatFixed(pmax, 1)} MW`),
      fact('Reactive limits', `${formatFixed(qmin, 1)} to ${formatFixed(qmax, 1)} MVAr`),
    ],
  };
}

function describeBranch(grid: Case, id: number, point?: CasePoint): Description {
  const row = id - 1;
  const { from, inService, x, rating, ratingB, ratingC } = grid.branches[row];
  const flow = point && `${power(point.branches.pf[row], point.branches.qf[row])} from ${from}`;
  const emergency = [ratingB, ratingC].map((mva) => (mva === rating ? ABSENT : formatQuantity(mva, 'MVA')));
  return {
    title: titled('Branch', branchName(grid, row)),
    facts: [
      (point?.branches.closed[row] ?? inService) ? fact('Flow', flow) : fact('Status', 'Open'),
      fact('Buses', busesOf(grid, { element: 'branch', id }).map(busName).join(' to ')),
      fact('Reactance', point ? ABSENT : formatQuantity(x, 'p.u.')),
      fact('Rating', formatQuantity(rating, 'MVA')),
      fact('Rating B', emergency[0]),
      fact('Rating C', emergency[1]),
    ],
  };
}

const DESCRIBERS = { bus: describeBus, generator: describeGenerator, branch: describeBranch };

/** The value that the element is coloured by comes first. */
export function describeElement(
  grid: Case,
  { element, id }: ElementRef,
  { shading, point }: Look,
): Description {
  const { title, facts } = DESCRIBERS[element](grid, id, point);
  const buses = busesOf(grid, { element, id });
  facts.push(fact('Base voltage', withUnit(kvText(buses), 'kV')), fact('Area', areaText(grid, buses)));
  const value = shading?.overlay.element === element ? shading.values.get(id) : undefined;
  const shown =
    shading && value !== undefined ? [fact(shading.overlay.label, shading.overlay.format(value))] : [];
  const others = facts.filter(({ label, value }) => value !== ABSENT && label !== shown[0]?.label);
  return { title, facts: [...shown, ...others] };
}
