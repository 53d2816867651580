// Does a case solve as it stands, what does it violate, and what looks wrong in its data?
import { sum } from '../../base/vectors.ts';
import { countOf } from '../../base/wording.ts';
import { assess, figuresOf } from '../../grid/assess.ts';
import type { Assessment } from '../../grid/assessment.ts';
import { type CasePoint, casePointOf } from '../../grid/case-point.ts';
import { type Case, grossLoadMw, hasSwing } from '../../grid/case.ts';
import { FEASIBILITY_TOLERANCE, NO_EXTREMES } from '../../grid/judge.ts';
import { type Island, supplyOf } from '../../grid/supply.ts';
import type { SolvedFlow } from '../../flow/planner-flow.ts';
import { solutionParts } from '../../grid/solution.ts';
import { fittedStart } from '../../flow/pose-flow.ts';
import { activeControls, lockedNote } from '../../flow/targets.ts';
import { unappliedByFlow, unappliedByOptimisers } from '../../grid/unapplied.ts';
import { rowLayout, rowsOf } from '../../grid/rows.ts';
import { solveCarefully } from '../../flow/solve-carefully.ts';
import { type OperatingCase, operatingCaseAt } from '../../flow/operating-case.ts';
import {
  DEFAULT_OUTAGE_SETTINGS,
  type OutageSettings,
  storedCaseRules,
  structureFor,
} from '../../outages/outage.ts';
import { NOTABLE_IMBALANCE } from '../../outages/outage-result.ts';
import { settingsOf } from '../../outages/plan.ts';
import { repair, repairTo } from '../../outages/repair.ts';
import type { CaseCheck, Extremes, IslandSummary } from '../../outages/results.ts';
import {
  devicesSentence,
  megawatts,
  noDispatchSentence,
  sentences,
  unappliedSentence,
} from '../../outages/verdict.ts';
import { findSuspiciousData } from './findings.ts';

const BUSES_LISTED = 8;
const NOTABLE_LOAD_CHANGE_MW = 0.1;

/** `point` is the solved one, or with `repair` the repaired one. There is none if that was not found. */
export function checkStoredCase(
  grid: Case,
  options: Partial<OutageSettings> = {},
): { result: CaseCheck; point?: CasePoint } {
  const { repair: repairs, ...settings } = settingsOf(options, { ...DEFAULT_OUTAGE_SETTINGS, rating: 'a' });
  const posed = operatingCaseAt(structureFor(grid, settings), undefined, settings.rating);
  const flow = solveCarefully(posed, storedCaseRules(grid, settings));
  const solved = flow.converged ? flow : undefined;
  const assessment =
    solved && assess(solved.network, solved.values, solved.solution, solved.loads, { kept: Infinity });
  const isRepaired = repairs && !assessment?.feasible;
  const supply = supplyOf(grid);
  const islands = supply.islands.map(summariseIsland).sort((a, b) => b.buses - a.buses);
  const facts = {
    caseName: grid.name,
    settings,
    status: !assessment ? 'diverged' : assessment.feasible ? 'feasible' : 'not-feasible',
    converged: flow.converged,
    iterations: flow.iterations,
    loadMw: sum(islands.map(({ loadMw }) => loadMw)),
    unservedMw: sum(
      supply.islands.flatMap(({ reference, buses }) =>
        reference ? [] : buses.map((bus) => grossLoadMw(bus, bus.pd)),
      ),
    ),
    ...solvedFigures(posed, solved),
    violations: assessment?.violations ?? [],
    violationCount: assessment?.violationCount ?? 0,
    busesAtReactiveLimit: [],
    ...(solved && controlFacts(solved)),
    ...(settings.controls && { movedDevices: solved?.movedDevices ?? [] }),
    islands,
    findings: findSuspiciousData(grid),
    warnings: [...grid.warnings, ...supply.warnings, ...lockedNote(grid, settings)],
    unapplied: isRepaired
      ? unappliedByOptimisers(grid)
      : unappliedByFlow(grid, activeControls(grid, settings)),
  } satisfies Partial<CaseCheck>;
  const result: CaseCheck = {
    verdict: verdictOf(grid, facts, assessment, solved && loadChangeMw(posed, solved)),
    ...facts,
  };
  const point = solved && casePointOf(solved.network, solved.solution, solved.loads);
  if (!repairs) return { result, point };
  if (solved && assessment?.feasible) {
    const verdict = 'The solved case is within limits, and needs no repair.';
    return {
      result: {
        ...result,
        repair: { ...repairTo(solved.network, posed.dispatch, solved.solution), verdict },
      },
      point,
    };
  }
  const repaired = solved
    ? repair({ ...solved.posed, loads: solved.loads }, solved.values)
    : repair(posed, fittedStart(posed, settings));
  return { result: { ...result, repair: repaired.repair }, point: repaired.point };
}

function controlFacts({
  network,
  control,
  targets,
  values,
}: SolvedFlow): Pick<CaseCheck, 'busesAtReactiveLimit' | 'swingExcess'> {
  const { buses, baseMva } = network;
  const reactive = rowsOf(rowLayout(network), 'q', values);
  const plants = control.buses.filter((bus) => !targets.isShunt[bus]);
  const swingExcess = plants
    .filter((bus) => targets.isSwing[bus])
    .map((bus) => ({ bus: buses.id[bus], mvar: control.excess(bus, reactive[bus]) * baseMva }))
    .filter(({ mvar }) => Math.abs(mvar) > FEASIBILITY_TOLERANCE * baseMva);
  return {
    busesAtReactiveLimit: plants.filter((bus) => control.isAtLimit(bus)).map((bus) => buses.id[bus]),
    ...(swingExcess.length > 0 && { swingExcess }),
  };
}

function solvedFigures(
  { dispatch }: OperatingCase,
  flow?: SolvedFlow,
): Extremes & Pick<CaseCheck, 'lossesMw' | 'shuntMw' | 'imbalanceMw'> {
  if (!flow) return { ...NO_EXTREMES, lossesMw: null, shuntMw: null, imbalanceMw: null };
  const { network } = flow;
  const [stored, pg] = [dispatch, flow.solution].map((own) => solutionParts(network, own).pg);
  return {
    ...figuresOf(network, flow.values),
    imbalanceMw: (sum(pg) - sum(stored)) * network.baseMva,
  };
}

/** What the loads draw at the solved voltages, less what the case stores. */
function loadChangeMw({ loads }: OperatingCase, { network, loads: drawn }: SolvedFlow): number {
  const { buses, baseMva } = network;
  return sum([...buses.id.keys()].map((bus) => (buses.dead[bus] ? 0 : drawn[bus] - loads[bus]))) * baseMva;
}

function summariseIsland({ buses, generators, reference }: Island): IslandSummary {
  return {
    referenceBus: reference?.id ?? null,
    buses: buses.length,
    someBuses: buses.slice(0, BUSES_LISTED).map(({ id }) => id),
    loadMw: sum(buses.map(({ pd }) => pd)),
    generationMw: sum(generators.map(({ pg }) => pg)),
    capacityMw: sum(generators.map(({ pmax, pg, dcLine }) => (dcLine ? pg : pmax))),
  };
}

function verdictOf(
  grid: Case,
  check: Omit<CaseCheck, 'verdict'>,
  assessment?: Assessment,
  loadChange = 0,
): string {
  const { imbalanceMw, loadMw, unservedMw, violationCount, settings, findings } = check;
  const who = settings.slack === 'single' ? 'the slack bus gives' : 'the units give';
  return sentences(
    noDispatchSentence(grid),
    !assessment && 'The case does not solve as it stands: its power flow diverges.',
    assessment?.feasible === true && 'The case solves, and meets all loads and limits.',
    assessment?.feasible === false && `The case solves, with ${countOf(violationCount, 'violation')}.`,
    unservedMw !== 0 && `${megawatts(unservedMw)} of load have no path to a running unit.`,
    imbalanceMw !== null &&
      !hasSwing(grid) &&
      Math.abs(imbalanceMw) > NOTABLE_IMBALANCE * Math.abs(loadMw) &&
      `To balance it, ${who} ${megawatts(Math.abs(imbalanceMw))} ${imbalanceMw > 0 ? 'more' : 'less'} than is stored.`,
    Math.abs(loadChange) >= NOTABLE_LOAD_CHANGE_MW &&
      `At the solved voltages, the loads draw ${megawatts(Math.abs(loadChange))} ${loadChange > 0 ? 'more' : 'less'} than is stored.`,
    ...(check.swingExcess ?? []).map(
      ({ bus, mvar }) =>
        `The swing bus ${bus} passes its reactive limit by ${megawatts(Math.abs(mvar), 'MVAr')}.`,
    ),
    devicesSentence(check.movedDevices),
    findings.length > 0 &&
      `${countOf(findings.length, 'thing in its data looks', 'things in its data look')} suspicious.`,
    unappliedSentence(check.unapplied),
  );
}
