import type { FlowRules } from '../flow/targets.ts';
import type { DeviceMove } from '../flow/devices/device-moves.ts';
import { DeviceWatch } from '../flow/fast/device-watch.ts';
import { FlowArrays } from '../flow/fast/flow-arrays.ts';
import { type Loss, OutageFlow } from '../flow/fast/outage-flow.ts';
import { PhasorReadings } from '../flow/fast/phasor-readings.ts';
import { solveCarefully } from '../flow/solve-carefully.ts';
import { networkOf, type OperatingCase, operatingCaseAt } from '../flow/operating-case.ts';
import { type PackedFlow, unpackFlow } from '../flow/packed-flow.ts';
import type { FlowOptions, PlannerFlow, SolvedFlow } from '../flow/planner-flow.ts';
import { type CasePoint, casePointOf } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { type Breach, type GridLimits, type Judge, readingsOf } from '../grid/judge.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, rowsOf } from '../grid/rows.ts';
import { afterOutage, type OutageCase } from './after-outage.ts';
import { Comparison, type Findings, type OutageBreach, type SolvedGrid } from './comparison.ts';
import { Elements } from './elements.ts';
import { limitsAfter, posedWithin, studyLimits, type StudyLimits } from './limits.ts';
import { isPlainLoss, LossFinder } from './losses.ts';
import { type Lost, ResultWriter } from './outage-result.ts';
import { flowRulesOf, type Outage, type OutageSettings, storedCaseRules, structureFor } from './outage.ts';
import { failedRepair, repair } from './repair.ts';
import type { IntactResult, LimitViolation, OutageResult } from './results.ts';

/** p.u. Below it, the fast flow may have strayed to the lower of two solutions, so Newton's method decides. */
const LOWEST_TRUSTED_VOLTAGE = 0.5;

/** From the intact solution, Newton's method does not recover after so many iterations without progress. */
const PATIENCE = 6;

/** What all operating points of a case share. It serves one of them at a time. */
export class Screener {
  readonly structure: Network;
  readonly settings: OutageSettings;
  readonly elements: Elements;
  readonly limits: StudyLimits;
  readonly arrays: FlowArrays;

  constructor(grid: Case, settings: OutageSettings) {
    this.structure = structureFor(grid, settings);
    this.settings = settings;
    this.elements = new Elements(this.structure);
    this.limits = studyLimits(this.structure, this.elements, settings);
    this.arrays = new FlowArrays(this.structure);
  }

  /** Solves the intact grid at a point, or as the case stores it, unless `solved` is that flow. Undefined if it diverges. */
  at(given?: CasePoint, solved?: PackedFlow): PointScreener | undefined {
    const { structure, settings } = this;
    const rules = { ...flowRulesOf(settings), keepBusTypes: !given };
    if (solved) return new PointScreener(this, unpackFlow(structure, solved), rules);
    const intact = operatingCaseAt(structure, given, settings.rating);
    const flow = solveCarefully(intact, given ? rules : storedCaseRules(structure.case, settings));
    return flow.converged ? new PointScreener(this, flow, rules) : undefined;
  }
}

/** The outages of one operating point. No result depends on the outages that were screened before it. */
export class PointScreener {
  readonly intactResult: IntactResult;
  readonly intact: OperatingCase;
  readonly flow: SolvedFlow;
  /** Those that hold after a contingency. */
  readonly limits: GridLimits;
  readonly rules: FlowRules;
  readonly fastFlow: OutageFlow;
  /** All limits that the outage last screened breaks, newly or not. */
  breaches: OutageBreach[] = [];
  /** What the fast flow took out for it, or what Newton's method solved. Undefined if it has no solution. */
  last?: Loss | { after: OutageCase; flow: SolvedFlow; areas?: readonly number[] };
  /** How many outages went to Newton's method. */
  fallbacks = 0;
  private readonly elements: Elements;
  private readonly losses: LossFinder;
  private readonly comparison: Comparison;
  private readonly writer: ResultWriter;
  private readonly devices?: DeviceWatch;
  private readonly fastGrid: SolvedGrid;

  constructor({ elements, arrays, limits }: Screener, flow: SolvedFlow, rules: FlowRules) {
    const intact = flow.posed;
    const network = networkOf(intact);
    this.elements = elements;
    this.intact = intact;
    this.flow = flow;
    this.rules = rules;
    this.fastFlow = new OutageFlow(flow, rules, arrays);
    this.devices = rules.controls && new DeviceWatch(flow, this.fastFlow, rules);
    const { grid, control, reactive, shortfall } = this.fastFlow;
    const readings = new PhasorReadings(grid, flow.values);
    this.fastGrid = { network, readings, control: rules.qLimits ? control : undefined, reactive, shortfall };
    this.losses = new LossFinder(network, elements, arrays.incidence, flow, rules);
    this.writer = new ResultWriter(network, elements, this.intactPoint());
    const solved = this.solvedGrid(network, flow);
    this.limits = limitsAfter(limits, solved.readings.vm, network.buses.dead);
    this.comparison = new Comparison(elements, solved, this.limits);
    const { maxLoadingPct, worstBranch, minVm, maxVm, newViolations } = this.comparison.ofIntact(
      limits.intact,
    );
    const violations = [...this.writer.cutOff, ...newViolations];
    this.intactResult = {
      converged: true,
      maxLoadingPct,
      worstBranch,
      minVm,
      maxVm,
      violations,
      ...listed(flow.movedDevices),
    };
  }

  intactPoint(): CasePoint {
    return casePointOf(networkOf(this.intact), this.flow.solution, this.flow.loads);
  }

  /** Whether all that it takes out is out already. */
  changesNothing(outage: Outage): boolean {
    const { elements } = this;
    const network = networkOf(this.intact);
    return (
      isPlainLoss(outage) &&
      elements.opened(network, outage).length + elements.tripped(network, outage).length === 0
    );
  }

  screen(outage: Outage, name: string): OutageResult {
    return this.screenFast(outage, name) ?? this.screenCarefully(outage, name).result;
  }

  /** By Newton's method on the changed network, with nothing taken from the intact factor. */
  screenCarefully(
    outage: Outage,
    name: string,
  ): { result: OutageResult; after: OutageCase; flow: PlannerFlow } {
    const after = this.after(outage);
    const network = networkOf(after);
    const { control, values: start } = this.flow;
    const rules = this.rulesAfter(outage, after);
    const flow: PlannerFlow = network.buses.dead.includes(0)
      ? solveCarefully(after, { ...rules, control, start, patience: PATIENCE })
      : { converged: false, iterations: 0 };
    this.last = flow.converged ? { after, flow, areas: rules.areas } : undefined;
    const findings = flow.converged ? this.comparison.of(this.solvedGrid(network, flow)) : undefined;
    this.fallbacks++;
    const lost = { buses: after.lostBuses, units: after.lostUnits };
    return {
      result: this.resultOf(outage, name, lost, findings, flow.converged ? flow.movedDevices : []),
      after,
      flow,
    };
  }

  /** The same as `screen`, with all voltages and flows. */
  solve(outage: Outage, name: string): ReturnType<PointScreener['screenCarefully']> {
    const result = this.screenFast(outage, name);
    if (!result) return this.screenCarefully(outage, name);
    const after = this.after(outage);
    const { grid, control } = this.fastFlow;
    const start = grid.state(this.flow.values);
    return {
      result,
      after,
      flow: solveCarefully(after, { ...this.rulesAfter(outage, after), control, start }),
    };
  }

  /** Gives a result its repair, if it breaks a limit or has no solution. Returns the repaired point. */
  addRepair(outage: Outage, result: OutageResult): CasePoint | undefined {
    const { converged, newViolations, preExistingCount } = result;
    if (converged && newViolations.length + preExistingCount === this.writer.cutOff.length) return undefined;
    const after = this.after(outage);
    const repaired = networkOf(after).buses.dead.includes(0)
      ? repair(posedWithin(atIntactVoltages(after, this.flow), this.limits), this.flow.values)
      : { repair: failedRepair('no unit is left') };
    result.repair = repaired.repair;
    return repaired.point;
  }

  /** Undefined where the fast flow cannot decide. Otherwise `fastFlow` is left at the solution. */
  screenFast(outage: Outage, name: string): OutageResult | undefined {
    const loss = this.losses.lossOf(outage);
    if (!loss || !this.fastFlow.solve(loss)) return undefined;
    const moved = this.devices?.moves();
    if (this.devices && !moved) return undefined;
    const findings = this.comparison.of(this.fastGrid);
    if ((findings.minVm ?? 0) < LOWEST_TRUSTED_VOLTAGE) return undefined;
    this.last = loss;
    return this.resultOf(outage, name, loss, findings, moved);
  }

  /** A quick estimate of what the outage breaks by the limits of `judge`, which decides nothing. Undefined if there is none. */
  estimate(outage: Outage, judge: Judge, roughness: number): Breach[] | undefined {
    const loss = this.losses.lossOf(outage);
    if (!loss || !this.fastFlow.solve(loss, roughness) || this.fastFlow.shortfall.some(Boolean))
      return undefined;
    return judge.judge(this.fastGrid.readings).breaches;
  }

  violationOf(breach: OutageBreach): LimitViolation {
    return this.comparison.violationOf(breach);
  }

  after(outage: Outage): OutageCase {
    return afterOutage(this.elements, this.intact, this.flow, outage);
  }

  rulesAfter(outage: Outage, { lostBuses, lostUnits }: OutageCase): FlowOptions {
    return {
      ...this.rules,
      frozen: this.flow.movedDevices,
      areas: this.losses.areasOf(outage, { buses: lostBuses, units: lostUnits }),
    };
  }

  private solvedGrid(network: Network, { values, control, shortfall }: SolvedFlow): SolvedGrid {
    const { buses, generators } = network;
    // A single slack has no limit, unless it is a condenser.
    const lacksSource = (island: number): boolean =>
      generators.bus.every(
        (bus, unit) =>
          buses.island[bus] !== island || !generators.running[unit] || this.elements.isCondenser[unit],
      );
    return {
      network,
      readings: readingsOf(network, values),
      control: this.rules.qLimits ? control : undefined,
      reactive: rowsOf(rowLayout(network), 'q', values),
      shortfall:
        this.rules.slack === 'single'
          ? shortfall.map((own, island) => (lacksSource(island) ? own : 0))
          : shortfall,
    };
  }

  private resultOf(
    { id }: Outage,
    name: string,
    lost: Lost,
    findings?: Findings,
    moved?: DeviceMove[],
  ): OutageResult {
    this.breaches = findings?.breaches ?? [];
    return Object.assign(this.writer.resultOf(id, name, lost, findings), listed(moved));
  }
}

const listed = (movedDevices?: DeviceMove[]) => (movedDevices?.length ? { movedDevices } : undefined);

/** A repair takes loads as constant power, at what they drew before the contingency. */
function atIntactVoltages(after: OperatingCase, { posed, loads }: SolvedFlow): OperatingCase {
  return { ...after, loads: after.loads.map((load, at) => load + (loads[at] - posed.loads[at])) };
}
