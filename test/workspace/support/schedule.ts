// A schedule for three buses, whose second unit is idle at night and whose line to the load is weak.
import { THREE_BUSES } from './files.ts';

export const WEAK_THREE_BUSES = THREE_BUSES.replace(
  '1 3 0.01 0.1 0.02 0 0 0',
  '1 3 0.01 0.1 0.02 100 100 100',
).replace('1 2 0.01 0.1 0.02 0 0 0', '1 2 0.01 0.1 0.02 100 100 100');

export const hourId = (hour) =>
  new Date(Date.UTC(2030, 0, 1, hour)).toISOString().slice(0, 16).replace('T', ' ');

/** In the third hour the one running unit cannot meet the load. */
export function scheduleTables(hours) {
  const rows = Array.from({ length: hours }, (_, hour) => {
    const [first, second] = hour === 2 ? [200, 0] : hour % 24 < 6 ? [80, 0] : [100 + (hour % 24), 50];
    return { time: hourId(hour), first, second, load: hour === 2 ? 205 : first + second };
  });
  const csv = (header, cells) => [header, ...rows.map((row) => [row.time, ...cells(row)].join())].join('\n');
  return {
    dispatch: csv('Time,Gen 1,Peaker', ({ first, second }) => [first, second]),
    loads: csv('Time,Total', ({ load }) => [load]),
  };
}

export const NAMES = { Peaker: 'Gen 2' };

export async function uploadSchedule(app, hours) {
  const { dispatch, loads } = scheduleTables(hours);
  return {
    dispatch: await app.upload('dispatch.csv', dispatch),
    loads: await app.upload('loads.csv', loads),
  };
}

export async function importWeakCase(app) {
  return (await app.run('cases.import', { file: await app.upload('weak.m', WEAK_THREE_BUSES) })).caseId;
}
