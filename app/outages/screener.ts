import type { FlowRules } from '../flow/bus-schedule.ts';
import { type CasePoint, casePointOf, storedPoint } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { buildStructure } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import type { PlannerFlow, SolvedFlow } from '../flow/planner-flow.ts';
import { rowLayout, rowsOf } from '../grid/rows.ts';
import { afterOutage, type OutageCase } from './after-outage.ts';
import { Elements } from './elements.ts';
import { FlowArrays } from '../flow/fast/flow-arrays.ts';
import { solveCarefully } from '../flow/flow-case.ts';
import { networkOf, type OperatingCase, operatingCaseAt } from '../flow/operating-case.ts';
import { Judge, type Judgement, type SolvedGrid, unjudged } from './judge.ts';
import { type Loss, OutageFlow } from '../flow/fast/outage-flow.ts';
import type { Outage, OutageSettings } from './outage.ts';
import { failedRepair, repair } from './repair.ts';
import type { IntactResult, LimitViolation, OutageResult } from './results.ts';
import { findBridges, lostBuses, smallerSide } from '../flow/fast/topology.ts';

/** p.u. Below it, the fast flow may have strayed to the lower of two solutions, so Newton's method decides. */
const LOWEST_TRUSTED_VOLTAGE = 0.5;

/** From the intact solution, Newton's method does not recover after so many iterations without progress. */
const PATIENCE = 6;

/** What all operating points of a case share. It serves one of them at a time. */
export class Screener {
  readonly structure: Network;
  readonly settings: OutageSettings;
  readonly elements: Elements;
  readonly arrays: FlowArrays;

  constructor(grid: Case, settings: OutageSettings) {
    this.structure = buildStructure(grid);
    this.settings = settings;
    this.elements = new Elements(this.structure);
    this.arrays = new FlowArrays(this.structure);
  }

  /** Solves the intact grid at a point, or as the case stores it. Undefined if that diverges. */
  at(given?: CasePoint): PointScreener | undefined {
    const { slack, qLimits, rating } = this.settings;
    const rules = { slack, qLimits, keepBusTypes: !given };
    const point = given ?? storedPoint(this.structure.case);
    const intact = operatingCaseAt(this.structure, given, rating);
    const flow = solveCarefully(intact, rules);
    return flow.converged ? new PointScreener(this, point, intact, flow, rules) : undefined;
  }
}

/** The outages of one operating point. No result depends on the outages that were screened before it. */
export class PointScreener {
  readonly intactResult: IntactResult;
  readonly fastFlow: OutageFlow;
  /** How many outages went to Newton's method. */
  fallbacks = 0;
  private readonly shared: Screener;
  private readonly point: CasePoint;
  private readonly intact: OperatingCase;
  private readonly flow: SolvedFlow;
  private readonly rules: FlowRules;
  private readonly judge: Judge;
  private readonly isBridge: Uint8Array;
  private readonly cutOff: LimitViolation[];

  constructor(shared: Screener, point: CasePoint, intact: OperatingCase, flow: SolvedFlow, rules: FlowRules) {
    const { loads } = intact;
    const network = networkOf(intact);
    this.shared = shared;
    this.point = point;
    this.intact = intact;
    this.flow = flow;
    this.rules = rules;
    this.fastFlow = new OutageFlow(network, flow, loads, rules, shared.arrays);
    this.isBridge = findBridges(shared.arrays.incidence, network.branches.closed);
    this.judge = new Judge(
      shared.elements,
      this.solvedGrid(network, flow, this.fastFlow.grid),
      shared.settings,
    );
    this.cutOff = cutOffLoads(network, shared.elements, point);
    const { maxLoadingPct, worstBranch, minVm, maxVm, newViolations } = this.judge.judgeIntact();
    const violations = [...this.cutOff, ...newViolations];
    this.intactResult = { converged: true, maxLoadingPct, worstBranch, minVm, maxVm, violations };
  }

  intactPoint(): CasePoint {
    return casePointOf(networkOf(this.intact), this.flow.solution, this.intact.loads);
  }

  /** Whether all that it takes out is out already. */
  changesNothing(outage: Outage): boolean {
    const { elements } = this.shared;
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
    const flow: PlannerFlow = network.buses.dead.includes(0)
      ? solveCarefully(after, { ...this.rules, control, start, patience: PATIENCE })
      : { converged: false, iterations: 0 };
    const judgement = flow.converged ? this.judge.judge(this.solvedGrid(network, flow)) : undefined;
    this.fallbacks++;
    return { result: this.resultOf(outage, name, after.lostBuses, after.lostUnits, judgement), after, flow };
  }

  /** The same as `screen`, with all voltages and flows. */
  solve(outage: Outage, name: string): ReturnType<PointScreener['screenCarefully']> {
    const result = this.screenFast(outage, name);
    if (!result) return this.screenCarefully(outage, name);
    const after = this.after(outage);
    const { grid, control } = this.fastFlow;
    const start = grid.state(this.flow.values);
    return { result, after, flow: solveCarefully(after, { ...this.rules, control, start }) };
  }

  /** Gives a result its repair, if it breaks a limit or has no solution. Returns the repaired point. */
  addRepair(outage: Outage, result: OutageResult): CasePoint | undefined {
    const { converged, newViolations, preExistingCount } = result;
    if (converged && newViolations.length + preExistingCount === this.cutOff.length) return undefined;
    const after = this.after(outage);
    const repaired = networkOf(after).buses.dead.includes(0)
      ? repair(withVoltageMargin(after, this.shared.settings), this.flow.values)
      : { repair: failedRepair('no unit is left') };
    result.repair = repaired.repair;
    return repaired.point;
  }

  private screenFast(outage: Outage, name: string): OutageResult | undefined {
    const loss = isPlainLoss(outage) ? this.lossOf(outage) : undefined;
    if (!loss || !this.fastFlow.solve(loss)) return undefined;
    const judgement = this.judge.judge(this.fastFlow);
    if ((judgement.minVm ?? 0) < LOWEST_TRUSTED_VOLTAGE) return undefined;
    return this.resultOf(outage, name, loss.buses, loss.units, judgement);
  }

  private after(outage: Outage): OutageCase {
    return afterOutage(this.shared.elements, this.intact, this.flow, outage);
  }

  private lossOf(outage: Outage): Loss {
    const { elements, arrays } = this.shared;
    const network = networkOf(this.intact);
    const branches = elements.opened(network, outage);
    const units = elements.tripped(network, outage);
    if (branches.length === 0 || (branches.length === 1 && !this.isBridge[branches[0]]))
      return { branches, units, buses: [] };
    // Should the larger side prove unable to hold a voltage, the fast flow declines the outage.
    let buses =
      branches.length === 1 ? smallerSide(arrays.incidence, network.branches.closed, branches[0]) : undefined;
    if (!buses) {
      const closed = network.branches.closed.slice();
      for (const branch of branches) closed[branch] = 0;
      buses = lostBuses(network, closed, (bus) => this.flow.schedule.regulates[bus] === 1);
    }
    return { branches, units: elements.tripped(network, outage, buses), buses: buses.sort((a, b) => a - b) };
  }

  private solvedGrid(
    network: Network,
    flow: SolvedFlow,
    grid = this.shared.arrays.spareGrid.load(network, flow.values),
  ): SolvedGrid {
    const reactive = rowsOf(rowLayout(network), 'q', flow.values);
    // A single slack has no limit.
    const shortfall = this.rules.slack === 'single' ? [] : flow.shortfall;
    return { grid, control: flow.control, reactive, shortfall };
  }

  private resultOf(
    outage: Outage,
    name: string,
    lost: number[],
    lostUnits: number[],
    solved?: Judgement,
  ): OutageResult {
    const { buses, generators, case: grid } = networkOf(this.intact);
    const judgement = solved ?? unjudged();
    const cutOff = lost.filter((bus) => !this.shared.elements.starPoints.has(bus));
    const preExistingCount = judgement.preExistingCount + this.cutOff.length;
    const isViolated = judgement.newViolations.length + preExistingCount > 0;
    const outputOf = (row: number): number =>
      grid.generators[row].dcLine ? 0 : this.point.generators.pg[row];
    return {
      outage: outage.id,
      name,
      status: cutOff.length > 0 ? 'islanded' : !solved ? 'diverged' : isViolated ? 'violated' : 'secure',
      converged: solved !== undefined,
      maxLoadingPct: judgement.maxLoadingPct,
      worstBranch: judgement.worstBranch,
      minVm: judgement.minVm,
      maxVm: judgement.maxVm,
      newViolations: judgement.newViolations,
      worsenedViolations: judgement.worsenedViolations,
      preExistingCount,
      unservedMw: cutOff.reduce((sum, bus) => sum + this.point.buses.pd[buses.row[bus]], 0),
      lostGenMw: lostUnits.reduce((sum, unit) => sum + outputOf(generators.row[unit]), 0),
      lostBuses: cutOff.map((bus) => buses.id[bus]),
    };
  }
}

/** It only takes out branches and units. */
function isPlainLoss({ buses, closedBranches, startedUnits, adjustments }: Outage): boolean {
  return !(buses?.length || closedBranches?.length || startedUnits?.length || adjustments?.length);
}

/** Load that has no supply before any outage. That of a bus marked isolated does not count. */
function cutOffLoads(
  { buses, case: grid }: Network,
  { busAt }: Elements,
  point: CasePoint,
): LimitViolation[] {
  const { pd, qd } = point.buses;
  return grid.buses.flatMap(({ id, type }, row) =>
    type !== 'isolated' && buses.dead[busAt[row]] !== 0 && (pd[row] !== 0 || qd[row] !== 0)
      ? [{ kind: 'cut-off', id, name: `bus ${id}`, value: pd[row], limit: 0, before: pd[row] }]
      : [],
  );
}

function withVoltageMargin(posed: OperatingCase, { voltageMargin = 0 }: OutageSettings): OperatingCase {
  const { structure } = posed;
  const vmin = structure.buses.vmin.map((limit) => limit - voltageMargin);
  const vmax = structure.buses.vmax.map((limit) => limit + voltageMargin);
  return { ...posed, structure: { ...structure, buses: { ...structure.buses, vmin, vmax } } };
}
