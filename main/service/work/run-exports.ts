import { basename } from 'node:path';
import type { RunEntry } from '../../../app/api/items.ts';
import type { Request } from '../../../app/api/requests.ts';
import { InputError } from '../../../app/base/errors.ts';
import { countOf } from '../../../app/base/wording.ts';
import { solvedCaseFiles } from '../../../app/formats/schedule-cases.ts';
import { movedElements } from '../../../app/formats/schedule/point-columns.ts';
import { pointsCsv, restoredHoursCsv } from '../../../app/formats/schedule/write-points.ts';
import { restoredRows, solvedCaseBytes, writeSolutions } from '../../../app/formats/write-solutions.ts';
import type { Case } from '../../../app/grid/case.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import type { CaseCheck } from '../../../app/outages/results.ts';
import { formatCount, listOf } from '../../../app/report/format.ts';
import { limitsUsed } from '../../../app/report/limits-used.ts';
import { outagesCsv, recurrencesCsv } from '../../../app/report/outage-csv.ts';
import type { RestoredHour } from '../../../app/schedule/results.ts';
import { writeFolderAtomically } from '../../files/atomic.ts';
import type { Made } from '../publish.ts';
import { exported, type JobScope, type JobWork, loadRestoration } from './scope.ts';
import { loadRunCase } from './studies/stored.ts';

type ExportRequest = Request<'runs.export'>;

export const exportRun: JobWork<'runs.export'> = async (request, scope) => {
  const { store, exportPath } = scope;
  const run = store.items.get('run', request.runId);
  const grid = loadRunCase(store, run);
  if (request.outage !== undefined) return exportAfterOutage(grid, request.outage, request, scope);
  if (run.kind === 'schedule') return exportHours(grid, run, request, scope);
  if (run.kind === 'check') return exportCheck(grid, run, request, scope);
  if (run.kind === 'outages' || run.kind === 'outage-hours') return exportOutages(run, request, scope);
  if (request.scenarios) throw new InputError('Only the hours of a schedule can be exported by a list.');
  const { restoration, scenarios } = loadRestoration(store, run, request.scenario);
  const rows = restoredRows(restoration, scenarios).map((row, position) => {
    const result = restoration.results[position];
    return { ...row, prices: 'prices' in result ? result.prices : undefined };
  });
  const title = request.scenario === undefined ? run.name : `Scenario ${request.scenario} of ${run.name}`;
  const made = await exported(exportPath(title, request.format), (name) =>
    writeSolutions(buildNetwork(grid), rows, name),
  );
  const [{ scenario, status, verdict }] = restoration.results;
  const isUnsound = rows.length === 1 && status !== 'feasible';
  return isUnsound ? { ...made, note: `Scenario ${scenario} is not a solved case. ${verdict}` } : made;
};

function exportHours(
  grid: Case,
  run: RunEntry,
  request: ExportRequest,
  scope: JobScope,
): Made | Promise<Made> {
  const { store, context, exportPath } = scope;
  const format = formatAmong(request, ['csv', 'raw', 'm']);
  const chosen = request.scenarios ?? (request.scenario === undefined ? undefined : [request.scenario]);
  const positions = store.hours.positions(run.id, chosen);
  function* hours(stage: string): Generator<RestoredHour> {
    let done = 0;
    for (const hour of store.hours.read(run.id, positions)) {
      context.report({ stage, done: done++, total: positions.length });
      yield hour;
    }
  }
  if (format === 'csv') {
    const { stepHours } = store.items.outcome(run, 'schedule').summary;
    const stored = { [Symbol.iterator]: () => hours('Writing hours') };
    return exported(exportPath(run.name, format), () => restoredHoursCsv(grid, stored, stepHours));
  }
  if (positions.length > 1) {
    const { status } = store.hours.figures(run.id);
    const skipped = positions.filter((position) => status[position] !== 'feasible').length;
    const written = positions.length - skipped;
    if (written === 0)
      throw new InputError(
        `None of these ${formatCount(skipped)} hours is feasible, so there is no solved case to save. CSV has their closest points.`,
      );
    writeFolderAtomically(exportPath(run.name), solvedCaseFiles(grid, hours('Writing cases'), format));
    const note = `${countOf(written, 'case')} written, and ${countOf(skipped, 'hour')} skipped as not feasible. hours.csv lists them.`;
    return { exportPath: exportPath(run.name), note: skipped > 0 ? note : undefined };
  }
  const [hour] = hours('Writing the case');
  if (hour.result.status !== 'feasible')
    throw new InputError(
      `Only a feasible hour is saved as a solved case. ${hour.result.scenario}: ${hour.result.verdict}`,
    );
  const [[name, bytes]] = solvedCaseFiles(grid, [hour], format);
  return exported(exportPath(basename(name, `.${format}`), format), () => bytes);
}

function exportCheck(
  grid: Case,
  run: RunEntry,
  request: ExportRequest,
  { store, exportPath }: JobScope,
): Promise<Made> {
  const format = formatAmong(request, ['csv', 'raw', 'm']);
  const { check } = store.items.outcome(run, 'check');
  const point = store.items.findContent(run.id, 'point');
  if (!point) throw new InputError(`"${run.name}" found no solution, so there is none to export.`);
  return exported(exportPath(run.name, format), (name) => {
    if (format !== 'csv')
      return solvedCaseBytes(grid, point, name, {
        remark: check.repair?.verdict ?? check.verdict,
        isFlawed: checkedStatus(check) !== 'feasible',
      });
    const csv = pointsCsv(grid, movedElements(grid, [point]));
    return csv.header + csv.row('1', checkedStatus(check), point);
  });
}

function exportOutages(
  run: RunEntry,
  request: ExportRequest,
  { store, exportPath }: JobScope,
): Promise<Made> {
  const outcome = store.items.outcome(run, 'outages', 'outage-hours');
  return exported(exportPath(run.name, formatAmong(request, ['csv'])), () =>
    outcome.kind === 'outages'
      ? outagesCsv({ ...outcome.study, results: store.outages.all(run.id) })
      : recurrencesCsv(outcome.study),
  );
}

async function exportAfterOutage(
  grid: Case,
  outage: string,
  request: ExportRequest,
  scope: JobScope,
): Promise<Made> {
  const format = formatAmong(request, ['raw', 'm']);
  const { runId: id, repair = false } = request;
  const { solveOne } = await import('./outages.ts');
  const { scenario, result, point, repaired } = await solveOne(
    { id, outage, scenario: request.scenario, repair },
    scope,
  );
  // An outage that needs no repair has none.
  const solved = result.repair ? repaired : point;
  const place = scenario === null ? outage : `${outage} in ${scenario}`;
  if (!solved)
    throw new InputError(
      `${place} has no solution to export. ${result.repair?.verdict ?? 'Its power flow diverges.'}`,
    );
  const { voltageMargin, rating } = scope.store.items.run(id, 'outages', 'outage-hours').settings;
  const remark = `After the contingency ${place}: ${result.repair?.verdict ?? `${result.status}.`} ${limitsUsed({ voltageMargin, rating })}`;
  // MATLAB calls a case by its file's name, which must be an identifier.
  const stem = `${result.repair ? 'repaired' : 'after'} ${place}`.replace(/\W+/g, '_');
  return exported(scope.exportPath(stem, format), (name) =>
    solvedCaseBytes(grid, solved, name, { remark, isFlawed: true }),
  );
}

function checkedStatus({ status, repair }: CaseCheck): string {
  if (!repair) return status;
  return repair.status === 'redispatched' ? 'feasible' : 'not-feasible';
}

function formatAmong<Format extends string>({ format }: ExportRequest, formats: Format[]): Format {
  if (formats.includes(format as Format)) return format as Format;
  throw new InputError(`This run can be exported as ${listOf(formats)}, but not as ${format}.`);
}
