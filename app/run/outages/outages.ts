// The outages of one operating point.
import type { Task, WorkContext } from '../../base/crew.ts';
import { InputError, SolveError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { type PackedFlow, packFlow } from '../../flow/packed-flow.ts';
import { type CasePoint, casePointOf, storedPoint } from '../../grid/case-point.ts';
import type { Case } from '../../grid/case.ts';
import { describeOutage, type Outage, type OutageSettings } from '../../outages/outage.ts';
import { type OutageOptions, type OutagePlan, planOutages } from '../../outages/plan.ts';
import type { IntactResult, OutageResult, OutageStudy } from '../../outages/results.ts';
import { type PointScreener, Screener } from '../../outages/screener.ts';
import { summariseOutages, type TimedResult } from '../../outages/summary.ts';
import { runStudy, type Sink } from '../runner.ts';

export interface PointOptions extends OutageOptions {
  /** By default, the dispatch and setpoints that the case stores. */
  point?: CasePoint;
}

export interface PointPlan extends OutagePlan {
  point?: CasePoint;
  intact: IntactResult;
}

type Setup = Pick<PointPlan, 'case' | 'settings' | 'point'> & { solved?: PackedFlow };

/** Each plan's intact flow, which workers then need not solve. It is kept beside the plan, since plans are stored. */
const intactFlows = new WeakMap<IntactResult, PackedFlow>();

/** A worker is sent outages with about this many buses in all at a time. */
const BUSES_PER_MESSAGE = { screening: 300_000, repair: 1000 };

export const outagesTask: Task<Setup, Outage[], TimedResult[]> = {
  name: 'outages',
  prepare(setup) {
    const screener = screenerAt(setup);
    return (outages) =>
      outages.map((outage) => {
        const name = describeOutage(setup.case, outage);
        const started = performance.now();
        const result = screener.screen(outage, name);
        const seconds = (performance.now() - started) / 1000;
        if (setup.settings.repair) screener.addRepair(outage, result);
        return [result, seconds];
      });
  },
};

/** Throws a SolveError if the intact grid has no solution. */
export async function screenOutages(
  grid: Case,
  options: PointOptions,
  context: WorkContext,
): Promise<OutageStudy> {
  const plan = planPoint(grid, options);
  const results: TimedResult[] = [];
  await streamOutages(plan, { write: (result) => void results.push(result) }, context);
  return summariseOutages(plan, plan.intact, results);
}

export function planPoint(grid: Case, { point, ...options }: PointOptions): PointPlan {
  const plan = { ...planOutages(grid, options, point ?? storedPoint(grid)), point };
  const screener = screenerAt(plan);
  const idle = plan.outages.filter((outage) => screener.changesNothing(outage)).map(({ id }) => id);
  if (idle.length > 0)
    plan.warnings.push(
      `Nothing that is in service is lost in ${nameSome('outage', 'outages', idle)}; the result is the intact grid's.`,
    );
  intactFlows.set(screener.intactResult, packFlow(screener.flow));
  return { ...plan, intact: screener.intactResult };
}

/** Gives the sink each result, in the list's order, from the first that it does not hold. */
export function streamOutages(plan: PointPlan, sink: Sink<TimedResult>, context: WorkContext): Promise<void> {
  const { case: grid, settings, point, outages } = plan;
  const study = {
    stage: settings.repair ? 'Screening and repairing outages' : 'Screening outages',
    task: outagesTask,
    setup: { case: grid, settings, point, solved: intactFlows.get(plan.intact) },
    total: outages.length,
    inputs: (first: number) => outages.slice(first),
    chunkSize: Math.ceil(BUSES_PER_MESSAGE[settings.repair ? 'repair' : 'screening'] / grid.buses.length),
  };
  return runStudy(study, sink, context);
}

export interface SolvedOutage {
  result: OutageResult;
  intact: CasePoint;
  /** Absent where the power flow diverged. */
  point?: CasePoint;
  repaired?: CasePoint;
}

/** One outage with all its voltages and flows. */
export function solveOutage(
  grid: Case,
  outage: Outage,
  options: Partial<OutageSettings> & { point?: CasePoint } = {},
): SolvedOutage {
  const plan = planOutages(grid, { ...options, list: { outages: [outage], setAside: [], warnings: [] } });
  for (const { id, reason } of plan.setAside) throw new InputError(reason, { at: `outage ${id}` });
  const screener = screenerAt({ ...plan, point: options.point });
  const { result, flow } = screener.solve(outage, describeOutage(grid, outage));
  return {
    result,
    intact: screener.intactPoint(),
    point: flow.converged ? casePointOf(flow.network, flow.solution, flow.loads) : undefined,
    repaired: plan.settings.repair ? screener.addRepair(outage, result) : undefined,
  };
}

function screenerAt({ case: grid, settings, point, solved }: Setup): PointScreener {
  const screener = new Screener(grid, settings).at(point, solved);
  if (screener) return screener;
  throw new SolveError(
    `The power flow of ${grid.name} diverges before any outage. \`gridmend check --repair\` looks for the nearest case that solves.`,
  );
}
