// Whole years take minutes to restore, so each is kept in a home of its own under .cache.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCase } from '../../../app/formats/write-case.ts';
import { EXAMPLE_SCHEDULE, exampleSchedule } from '../../../app/run/schedule/example.ts';
import { startBrowserHost } from '../../../main/browser/host.ts';
import { PACKAGE_ROOT } from '../../../main/entries.ts';
import { loadBundledCase } from '../../../native-data/bundled-cases.ts';
import { sharedPath } from '../../support/shared.ts';
import { connect } from '../../workspace/support/connection.ts';

const rts = (folder, name) => ({ name, bytes: readFileSync(sharedPath('schedules/rts-gmlc', folder, name)) });

const YEARS = {
  plexos: () => ({
    case: rts('case', 'RTS_GMLC.m'),
    files: {
      dispatch: rts('plexos-year-2017', 'PLEXOS_DA_solution_generation.csv'),
      commitment: rts('plexos-year-2017', 'PLEXOS_DA_solution_commitment.csv'),
      loads: rts('plexos-year-2017', 'DA_hourly.csv'),
      names: rts('plexos-year-2017', 'name-map.csv'),
    },
  }),
  example() {
    const { case: grid, files } = exampleSchedule(loadBundledCase(EXAMPLE_SCHEDULE.caseName), 365);
    const name = `${grid.name}.m`;
    return { case: { name, bytes: writeCase(grid, name) }, files };
  },
};

/** The request that restores the year as operable hours, with starts allowed. */
export async function yearRequest(api, year, { secure = false } = {}) {
  const { case: grid, files } = YEARS[year]();
  const { caseId } = await api.run('cases.import', { file: await api.upload(grid.name, grid.bytes) });
  const tokens = {};
  for (const [kind, { name, bytes }] of Object.entries(files)) tokens[kind] = [await api.upload(name, bytes)];
  const settings = { operable: true, allow: ['start'], ...(secure && { secure, voltageMargin: 0.05 }) };
  return { study: 'schedule', caseId, files: tokens, settings, name: 'Base year' };
}

/** The path of a workspace that holds the restored year. Copy it before changing it. */
export async function restoredYear(year, { secure = false } = {}) {
  const home = join(PACKAGE_ROOT, '.cache', `${year}-${secure ? 'secure' : 'operable'}-year`);
  const host = await startBrowserHost({ home });
  try {
    const api = await connect(host.url);
    const kept = (await api.call('runs.list')).find(({ kind }) => kind === 'schedule');
    const runId = kept?.id ?? (await api.run('studies.run', await yearRequest(api, year, { secure }))).runId;
    return { workspace: (await api.call('workspace.get')).path, runId };
  } finally {
    await host.close();
  }
}
