// Makes an hour from the tables that were read, and finds where they disagree with one another or with the case.
import { nameSome } from '../../base/wording.ts';
import { type Case, type DcLineEnd, isCondenser } from '../../grid/case.ts';
import { unitName } from '../../grid/names.ts';
import type { HourLabel, ScheduledHour } from '../../schedule/schedule.ts';
import type { Alignment } from './align.ts';
import { dcLinesOf, type Link } from './elements.ts';
import { type BusLoads, caseLoads, setLoad, wholeLoad } from './loads.ts';
import type { Match } from './matching.ts';
import type { HourOutages } from './outages.ts';
import type { Series } from './series.ts';

export interface Aligned<Target> {
  matches: Match<Series, Target>[];
  alignment: Alignment;
}

export interface Tables {
  hours: HourLabel[];
  dispatch: Aligned<number>;
  /** In a long table, a unit without a row in some hour is off, and that is no oddity. */
  isLong: boolean;
  commitment?: Aligned<number>;
  available: Aligned<number>[];
  flows?: Aligned<Link>;
  loads?: (hour: number) => BusLoads;
  outages?: (hour: number) => HourOutages;
}

/** Solvers leave dust where they mean 0 MW. */
const DUST_MW = 1e-4;
/** A limit or a forecast is passed only by more than rounding explains. */
const ROUNDING_MW = 0.5;

const ODDITIES = {
  unscheduled: "A DC line keeps the case's MW where its schedule is empty",
  blank: 'Empty cells of the dispatch are read as 0 MW',
  uncommitted: 'A unit that has MW runs, though its status is off',
  isolated: 'MW scheduled at a bus that the case has isolated are left out',
  out: 'A unit that is out gives nothing, and the MW that the dispatch has for it count as moved',
  aboveMaximum: "The dispatch is above the case's Pmax",
  negative: "The dispatch is negative and below the case's Pmin, and is taken as pumping or charging",
  aboveAvailable: 'The dispatch is above what was available',
};
type Note = (oddity: keyof typeof ODDITIES, row: number) => void;

export interface Assembly {
  listed: Uint8Array;
  hour(index: number): ScheduledHour;
  /** Walks every hour once. The totals are in MW, as the tables have them before any outage. */
  survey(): { generation: number[]; load: number[]; warnings: string[] };
}

/** What the to end gives when the from end takes `sent`. The losses fall on whichever end receives. */
function received(sent: number, { fixedLoss, lossRate }: DcLineEnd): number {
  return sent >= 0 ? sent * (1 - lossRate) - fixedLoss : (sent - fixedLoss) / (1 - lossRate);
}

function sentFor(given: number, { fixedLoss, lossRate }: DcLineEnd): number {
  return given >= -fixedLoss ? (given + fixedLoss) / (1 - lossRate) : given * (1 - lossRate) + fixedLoss;
}

export function assemble(grid: Case, tables: Tables): Assembly {
  const { generators, branches } = grid;
  const lines = dcLinesOf(grid);
  const isolated = new Set(grid.buses.filter(({ type }) => type === 'isolated').map(({ id }) => id));
  const [whole, baseLoads] = [wholeLoad(grid), caseLoads(grid)];
  const listed = new Uint8Array(generators.length);
  for (const { item, target } of tables.dispatch.matches) if (item.quantity === 'value') listed[target] = 1;

  /** By generator row, NaN where the table has nothing. */
  const gather = (table: Aligned<number> | undefined, quantity: string, hour: number): Float64Array => {
    const values = new Float64Array(generators.length).fill(NaN);
    if (!table) return values;
    for (const { item, target } of table.matches) {
      const value = item.quantity === quantity ? table.alignment.value(item, hour) : NaN;
      if (Number.isNaN(value)) continue;
      const isShare = item.measure.basis === 'share';
      values[target] = (values[target] || 0) + (isShare ? value * generators[target].pmax : value);
    }
    return values;
  };

  /** The branches' flows. The DC lines' go into the dispatch, unless it has them itself. */
  const takeFlows = (hour: number, dispatch: Float64Array, note: Note): Float64Array | undefined => {
    const sent = lines.map(() => NaN);
    let flows: Float64Array | undefined;
    for (const { item, target } of tables.flows?.matches ?? []) {
      const into = target.kind === 'dc' ? sent : (flows ??= new Float64Array(branches.length).fill(NaN));
      const mw = target.sign * (tables.flows?.alignment.value(item, hour) ?? NaN);
      if (!Number.isNaN(mw)) into[target.row] = (into[target.row] || 0) + mw;
      else if (target.kind === 'dc') note('unscheduled', lines[target.row].from);
    }
    lines.forEach(({ from, to }, at) => {
      const end = generators[from].dcLine as DcLineEnd;
      const mw = [-dispatch[from], sentFor(dispatch[to], end), sent[at]].find(
        (value) => !Number.isNaN(value),
      );
      if (mw === undefined) return;
      dispatch[from] = 0 - mw;
      if (Number.isNaN(dispatch[to])) dispatch[to] = received(mw, end);
    });
    return flows;
  };

  const make = (hour: number, note: Note): { made: ScheduledHour; generation: number } => {
    const dispatch = gather(tables.dispatch, 'value', hour);
    const [status, committed] = [
      gather(tables.dispatch, 'status', hour),
      gather(tables.commitment, 'value', hour),
    ];
    const flows = takeFlows(hour, dispatch, note);
    const running = new Uint8Array(generators.length);
    let generation = 0;
    generators.forEach((unit, row) => {
      if (Number.isNaN(dispatch[row])) {
        if (listed[row] && !tables.isLong) note('blank', row);
        dispatch[row] = (unit.dcLine && unit.inService && unit.pg) || 0;
      }
      const mw = dispatch[row];
      const state = Number.isNaN(committed[row]) ? status[row] : committed[row];
      const hasMw = Math.abs(mw) > DUST_MW;
      const runsAsInCase = unit.inService && (unit.dcLine !== undefined || isCondenser(unit));
      running[row] = Number(
        (hasMw || runsAsInCase || (state > 0 && listed[row] === 1)) && !isolated.has(unit.bus),
      );
      if (!running[row]) dispatch[row] = 0;
      generation += dispatch[row];
      if (!hasMw || unit.dcLine) return;
      if (!running[row]) note('isolated', row);
      if (state <= 0) note('uncommitted', row);
      if (mw > unit.pmax + ROUNDING_MW) note('aboveMaximum', row);
      if (mw < Math.min(unit.pmin, 0) - ROUNDING_MW) note('negative', row);
    });
    const loads = tables.loads?.(hour) ?? { pd: baseLoads.pd.slice(), qd: baseLoads.qd.slice() };
    if (!tables.loads) setLoad(grid, loads, whole, generation);
    const outages = tables.outages?.(hour) ?? { branchesOut: [], unitsOut: [] };
    for (const row of outages.unitsOut) {
      if (Math.abs(dispatch[row]) > DUST_MW) note('out', row);
      running[row] = 0;
    }
    const made: ScheduledHour = { id: tables.hours[hour].id, dispatch, running, ...loads, ...outages };
    if (flows) {
      for (const row of outages.branchesOut) flows[row] = NaN;
      made.flows = flows;
    }
    for (const table of tables.available) {
      const available = (made.available ??= new Float64Array(generators.length).fill(NaN));
      gather(table, 'value', hour).forEach((mw, row) => {
        if (Number.isNaN(mw)) return;
        if (dispatch[row] > Math.max(mw, 0) + ROUNDING_MW) note('aboveAvailable', row);
        // Of two tables that both limit a unit, the lower holds.
        available[row] = Math.max(0, available[row] < mw ? available[row] : mw);
      });
    }
    return { made, generation };
  };

  const survey = (): ReturnType<Assembly['survey']> => {
    const found = new Map<keyof typeof ODDITIES, { rows: Set<number>; count: number; first: string }>();
    const [generation, load]: number[][] = [[], []];
    tables.hours.forEach(({ id }, hour) => {
      const { made, generation: total } = make(hour, (oddity, row) => {
        const entry = found.get(oddity) ?? { rows: new Set<number>(), count: 0, first: id };
        entry.rows.add(row);
        entry.count++;
        found.set(oddity, entry);
      });
      generation.push(total);
      load.push(whole.rows.reduce((sum, row) => sum + made.pd[row], 0));
    });
    const warnings = [...found].map(([oddity, { rows, count, first }]) => {
      const units = nameSome(
        'unit',
        'units',
        [...rows].map((row) => unitName(grid, row)),
      );
      return `${ODDITIES[oddity]}: ${units} (${count === 1 ? 'in' : `${count} times, first in`} hour ${first}).`;
    });
    return { generation, load, warnings: [...unlistedWarnings(grid, tables, listed), ...warnings] };
  };
  return { listed, hour: (index) => make(index, () => undefined).made, survey };
}

function unlistedWarnings(grid: Case, { commitment, flows }: Tables, listed: Uint8Array): string[] {
  const { generators } = grid;
  const units = (rows: number[]): string =>
    nameSome(
      'unit',
      'units',
      rows.map((row) => unitName(grid, row)),
    );
  const rows = [...generators.keys()].filter(
    (row) => !generators[row].dcLine && !isCondenser(generators[row]),
  );
  const idle = rows.filter((row) => !listed[row]);
  const committed = new Set(commitment?.matches.map(({ target }) => target));
  const uncovered = commitment ? rows.filter((row) => listed[row] && !committed.has(row)) : [];
  const unscheduled = dcLinesOf(grid).filter(
    ({ from, to }, at) =>
      !listed[from] &&
      !listed[to] &&
      !flows?.matches.some(({ target }) => target.kind === 'dc' && target.row === at),
  );
  const lines = unscheduled.map(({ name, from }) => `${name} (${0 - generators[from].pg} MW)`);
  return [
    idle.length > 0 ? `Not in the dispatch, and so idle: ${units(idle)}.` : [],
    uncovered.length > 0 ? `Not in the commitment, and so off at 0 MW: ${units(uncovered)}.` : [],
    lines.length > 0
      ? `No table schedules ${nameSome('DC line', 'DC lines', lines)}, so the case's MW hold in every hour; --flows gives a schedule.`
      : [],
  ].flat();
}
