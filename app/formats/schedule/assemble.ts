// Makes an hour from the tables that were read, and finds where they disagree with one another or with the case.
import { nameSome } from '../../base/wording.ts';
import { type Case, type DcLineEnd, isCondenser } from '../../grid/case.ts';
import { nameUnits } from '../../grid/names.ts';
import type { HourLabel, ScheduledHour } from '../../schedule/schedule.ts';
import { quote } from '../bytes/text.ts';
import { dcLinesOf, type Link } from './elements.ts';
import type { Feed } from './feeds.ts';
import { type BusLoads, caseLoads, setLoad, wholeLoad } from './load-groups.ts';
import type { HourOutages } from './outages.ts';
import { gather } from './plants.ts';
import { ROUNDING_MW } from './suggestions.ts';
import type { Plant } from './unit-names.ts';

export interface Tables {
  hours: HourLabel[];
  dispatch: Feed<Plant>[];
  commitment?: Feed<Plant>[];
  /** By file. */
  available: Feed<Plant>[][];
  flows: Feed<Link>[];
  loads?: (hour: number) => BusLoads;
  /** By file. */
  outages: ((hour: number) => HourOutages)[];
}

/** Solvers leave dust where they mean 0 MW. */
const DUST_MW = 1e-4;

const ODDITIES = {
  unscheduled: "A DC line keeps the case's MW where its schedule is empty",
  blank: 'Empty cells of the dispatch are read as 0 MW',
  uncommitted: 'A generator that has MW runs, though its status is off',
  isolated: 'MW scheduled at a bus that the case has isolated are left out',
  out: 'A generator that is out gives nothing, and the MW that the dispatch has for it count as moved',
  aboveMaximum: "The dispatch is above the case's Pmax",
  negative: "The dispatch is negative and below the case's Pmin, and is taken as pumping or charging",
  aboveAvailable: 'The dispatch is above what was available',
};
/** `figures` show the oddity, where it has any. */
type Note = (oddity: string, row: number, figures?: () => string) => void;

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
  /** By generator row: what to say of an hour without a value. A long table has no row for a generator that is off. */
  const whenAbsent: (string | undefined)[] = [];
  for (const { target, quantity, absentAs, isSparse } of tables.dispatch)
    for (const row of quantity === 'status' ? [] : target) {
      listed[row] = 1;
      if (quantity === 'value' && absentAs)
        whenAbsent[row] = `Cells of the dispatch that say ${quote(absentAs)} are read as 0 MW`;
      else if (quantity === 'value' && !isSparse) whenAbsent[row] = ODDITIES.blank;
    }

  const outagesIn = (hour: number): HourOutages => {
    const lists = tables.outages.map((inHour) => inHour(hour));
    const rows = (part: keyof HourOutages): number[] =>
      [...new Set(lists.flatMap((list) => list[part]))].sort((first, second) => first - second);
    return { branchesOut: rows('branchesOut'), unitsOut: rows('unitsOut') };
  };

  /** The branches' flows. The DC lines' go into the dispatch, unless it has them itself. */
  const takeFlows = (hour: number, dispatch: Float64Array, note: Note): Float64Array | undefined => {
    const sent = lines.map(() => NaN);
    let flows: Float64Array | undefined;
    for (const { target, value } of tables.flows) {
      const into = target.kind === 'dc' ? sent : (flows ??= new Float64Array(branches.length).fill(NaN));
      const mw = target.sign * value(hour);
      if (!Number.isNaN(mw)) into[target.row] = (into[target.row] || 0) + mw;
      else if (target.kind === 'dc') note(ODDITIES.unscheduled, lines[target.row].from);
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
    const outages = outagesIn(hour);
    const states = gather(grid, tables.dispatch, 'status', hour, 'each');
    gather(grid, tables.commitment ?? [], 'value', hour, 'each').forEach((state, row) => {
      if (!Number.isNaN(state)) states[row] = state;
    });
    const sharing = { states, unitsOut: outages.unitsOut };
    const dispatch = gather(grid, tables.dispatch, 'value', hour, sharing);
    gather(grid, tables.dispatch, 'charging', hour, { unitsOut: outages.unitsOut }).forEach((mw, row) => {
      // A negative output is net of the charging already.
      if (mw && !(dispatch[row] < 0)) dispatch[row] = (dispatch[row] || 0) - Math.abs(mw);
    });
    const flows = takeFlows(hour, dispatch, note);
    const running = new Uint8Array(generators.length);
    let generation = 0;
    generators.forEach((unit, row) => {
      if (Number.isNaN(dispatch[row])) {
        if (whenAbsent[row]) note(whenAbsent[row], row);
        dispatch[row] = (unit.dcLine && unit.inService && unit.pg) || 0;
      }
      const mw = dispatch[row];
      const state = states[row];
      const hasMw = Math.abs(mw) > DUST_MW;
      const runsAsInCase = unit.inService && (unit.dcLine !== undefined || isCondenser(unit));
      running[row] = Number(
        (hasMw || runsAsInCase || (state > 0 && listed[row] === 1)) && !isolated.has(unit.bus),
      );
      if (!running[row]) dispatch[row] = 0;
      generation += dispatch[row];
      if (!hasMw || unit.dcLine) return;
      if (!running[row]) note(ODDITIES.isolated, row);
      if (state <= 0 && mw > 0) note(ODDITIES.uncommitted, row);
      if (mw > unit.pmax + ROUNDING_MW)
        note(ODDITIES.aboveMaximum, row, () => `${mw.toFixed(1)} MW against ${unit.pmax.toFixed(1)}`);
      if (mw < Math.min(unit.pmin, 0) - ROUNDING_MW) note(ODDITIES.negative, row);
    });
    const loads = tables.loads?.(hour) ?? { pd: baseLoads.pd.slice(), qd: baseLoads.qd.slice() };
    if (!tables.loads) setLoad(loads, whole, generation);
    for (const row of outages.unitsOut) {
      if (Math.abs(dispatch[row]) > DUST_MW) note(ODDITIES.out, row);
      running[row] = 0;
    }
    const made: ScheduledHour = { id: tables.hours[hour].id, dispatch, running, ...loads, ...outages };
    if (flows) {
      for (const row of outages.branchesOut) flows[row] = NaN;
      made.flows = flows;
    }
    for (const table of tables.available) {
      const available = (made.available ??= new Float64Array(generators.length).fill(NaN));
      gather(grid, table, 'value', hour, { unitsOut: outages.unitsOut }).forEach((mw, row) => {
        if (Number.isNaN(mw)) return;
        if (dispatch[row] > Math.max(mw, 0) + ROUNDING_MW) note(ODDITIES.aboveAvailable, row);
        // Of two tables that both limit a unit, the lower holds.
        available[row] = Math.max(0, available[row] < mw ? available[row] : mw);
      });
    }
    return { made, generation };
  };

  const survey = (): ReturnType<Assembly['survey']> => {
    const found = new Map<string, { rows: Set<number>; count: number; first: string }>();
    const [generation, load]: number[][] = [[], []];
    tables.hours.forEach(({ id }, hour) => {
      const { made, generation: total } = make(hour, (oddity, row, figures) => {
        const entry = found.get(oddity) ?? {
          rows: new Set<number>(),
          count: 0,
          first: figures ? `${id}, with ${figures()}` : id,
        };
        entry.rows.add(row);
        entry.count++;
        found.set(oddity, entry);
      });
      generation.push(total);
      load.push(made.pd.reduce((sum, mw, row) => sum + (isolated.has(grid.buses[row].id) ? 0 : mw), 0));
    });
    const warnings = [...found].map(
      ([oddity, { rows, count, first }]) =>
        `${oddity}: ${nameUnits(grid, [...rows])} (${count === 1 ? 'in' : `${count} times, first in`} hour ${first}).`,
    );
    return { generation, load, warnings: [...unlistedWarnings(grid, tables, listed), ...warnings] };
  };
  return { listed, hour: (index) => make(index, () => undefined).made, survey };
}

function unlistedWarnings(grid: Case, { commitment, flows }: Tables, listed: Uint8Array): string[] {
  const { generators } = grid;
  const rows = [...generators.keys()].filter(
    (row) => !generators[row].dcLine && !isCondenser(generators[row]),
  );
  const idle = rows.filter((row) => !listed[row]);
  const committed = new Set(commitment?.flatMap(({ target }) => target));
  const uncovered = commitment ? rows.filter((row) => listed[row] && !committed.has(row)) : [];
  const unscheduled = dcLinesOf(grid).filter(
    ({ from, to }, at) =>
      !listed[from] && !listed[to] && !flows.some(({ target }) => target.kind === 'dc' && target.row === at),
  );
  const lines = unscheduled.map(({ name, from }) => `${name} (${0 - generators[from].pg} MW)`);
  return [
    idle.length > 0 ? `Not in the dispatch, and so idle: ${nameUnits(grid, idle)}.` : [],
    uncovered.length > 0 ? `Not in the commitment, and so off at 0 MW: ${nameUnits(grid, uncovered)}.` : [],
    lines.length > 0
      ? `No table schedules ${nameSome('DC line', 'DC lines', lines)}, so the case's MW hold in every hour; --flows gives a schedule.`
      : [],
  ].flat();
}
