// The public schedules, as arguments of `gridmend schedule`, each with its reference results.
import { readFileSync } from 'node:fs';
import { sharedPath } from '../support/shared.ts';
import { csvRows } from './recompute.ts';

const rts = (path) => sharedPath('schedules/rts-gmlc', path);
const texas = (path) => sharedPath('schedules/texas2000', path);
const plexos = (folder, table) => rts(`${folder}/PLEXOS_DA_solution_${table}.csv`);
const [WEEKS, YEAR] = ['plexos-2weeks/allTX', 'plexos-year-2017'];

export const PUBLISHED = {
  weeks: {
    case: rts('case/RTS_GMLC.m'),
    tables: {
      dispatch: plexos(WEEKS, 'generation'),
      commitment: plexos(WEEKS, 'commitment'),
      flows: plexos(WEEKS, 'flow'),
      loads: rts('timeseries/DAY_AHEAD_regional_Load.csv'),
    },
    reference: rts('expected-weeks.csv'),
  },
  year: {
    case: rts('case/RTS_GMLC.m'),
    tables: {
      dispatch: plexos(YEAR, 'generation'),
      commitment: plexos(YEAR, 'commitment'),
      loads: rts(`${YEAR}/DA_hourly.csv`),
      names: rts(`${YEAR}/name-map.csv`),
    },
    reference: rts('expected-year.csv'),
  },
  texas: {
    case: texas('case_ACTIVSg2000.m'),
    tables: { dispatch: texas('dispatch.csv'), loads: texas('loads.csv') },
    reference: texas('expected.csv'),
  },
};

export const argumentsOf = (study) => [
  'schedule',
  study.case,
  ...Object.entries(study.tables).flatMap(([kind, path]) => [`--${kind}`, path]),
];

/** By the hour's id. */
export function referenceOf({ reference }) {
  const rows = csvRows(readFileSync(reference, 'utf8'));
  return new Map(rows.map((row) => [row.time.slice(0, 16), row]));
}

export const filesOf = ({ tables }) =>
  Object.fromEntries(
    Object.entries(tables).map(([kind, name]) => [kind, { name, bytes: readFileSync(name) }]),
  );

export const total = (items, valueOf) => items.reduce((sum, item) => sum + Number(valueOf(item)), 0);
export const startsIn = ({ started }) => started.split(' ').filter(Boolean).length;
