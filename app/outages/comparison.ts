// Sets what the judge finds after a contingency beside what the intact grid had broken already.
import type { VoltageControl } from '../flow/voltage-control.ts';
import { RADIANS_PER_DEGREE } from '../grid/branch-model.ts';
import {
  type Breach,
  type Extremes,
  type GridBreachKind,
  type GridLimits,
  holdWithin,
  Judge,
  NO_EXTREMES,
  percentOf,
  type Readings,
} from '../grid/judge.ts';
import type { Network } from '../grid/network.ts';
import type { Elements } from './elements.ts';
import type { LimitViolation, OutageResult } from './results.ts';
import { NOTICEABLE, severityOf } from './verdict.ts';

/** What either power flow gives. */
export interface SolvedGrid {
  network: Network;
  readings: Readings;
  /** Absent where reactive limits are not applied. */
  control?: VoltageControl;
  /** Each bus's net reactive injection. */
  reactive: Float64Array;
  /** For each island, the p.u. that are needed beyond its generators' room, on top of the intact grid's. */
  shortfall: number[];
}

/** A power flow's generators are judged together: an island's `reserve` at its reference, and a bus's `reactive` range. */
export type OutageBreach = Breach<GridBreachKind | 'reserve' | 'reactive'>;

export interface Findings
  extends Extremes, Pick<OutageResult, 'newViolations' | 'worsenedViolations' | 'preExistingCount'> {
  /** All that is broken, newly or not, by the structure's numbering. */
  breaches: OutageBreach[];
}

export const noFindings = (): Findings => ({
  ...NO_EXTREMES,
  newViolations: [],
  worsenedViolations: [],
  preExistingCount: 0,
  breaches: [],
});

const worstFirst = (a: LimitViolation, b: LimitViolation): number => severityOf(b) - severityOf(a);

export class Comparison {
  private readonly elements: Elements;
  private readonly intact: SolvedGrid;
  private readonly judge: Judge;
  /** Squares, of the ratings that hold after a contingency. */
  private readonly intactLoadings: Float64Array;

  /** `limits` are those after a contingency. */
  constructor(elements: Elements, intact: SolvedGrid, limits: GridLimits) {
    this.elements = elements;
    this.intact = intact;
    this.judge = new Judge(intact.network, limits);
    this.intactLoadings = intact.readings.findLoadings(limits.rating);
  }

  /** By its own limits. All that it breaks counts as new. */
  ofIntact(limits: GridLimits): Findings {
    const { breaches, ...extremes } = new Judge(this.intact.network, limits).judge(this.intact.readings);
    this.judgeReserves({ ...this.intact, shortfall: this.intact.shortfall.map(() => 0) }, breaches);
    judgeReactiveRanges(this.intact, breaches);
    const newViolations = breaches.map((breach) => this.violationOf(breach, breach.value)).sort(worstFirst);
    return { ...noFindings(), ...extremes, newViolations, breaches };
  }

  of(solved: SolvedGrid): Findings {
    const { maxLoadingPct, worstBranch, minVm, maxVm, breaches } = this.judge.judge(solved.readings);
    this.judgeReserves(solved, breaches);
    judgeReactiveRanges(solved, breaches);
    const newViolations: LimitViolation[] = [];
    const worsenedViolations: LimitViolation[] = [];
    for (const breach of breaches) {
      const before = this.valueBefore(breach);
      const violation = this.violationOf(breach, before);
      const wasBroken =
        (before - breach.limit) * Math.sign(breach.value - breach.limit) >
        this.judge.toleranceOf(breach.kind, breach.limit);
      if (!wasBroken) newViolations.push(violation);
      else if (isWorsened(violation)) worsenedViolations.push(violation);
    }
    if (newViolations.length > 1) newViolations.sort(worstFirst);
    if (worsenedViolations.length > 1) worsenedViolations.sort(worstFirst);
    const preExistingCount = breaches.length - newViolations.length;
    return {
      maxLoadingPct,
      worstBranch,
      minVm,
      maxVm,
      newViolations,
      worsenedViolations,
      preExistingCount,
      breaches,
    };
  }

  private judgeReserves({ network, shortfall }: SolvedGrid, breaches: OutageBreach[]): void {
    for (let island = 0; island < shortfall.length; island++) {
      const reference = network.references[island];
      holdWithin(breaches, 'reserve', reference, this.intactShortfall(reference) + shortfall[island], 0, 0);
    }
  }

  private intactShortfall(bus: number): number {
    return this.intact.shortfall[this.intact.network.buses.island[bus]] ?? 0;
  }

  private valueBefore({ kind, index, limit }: OutageBreach): number {
    const { readings, control, reactive } = this.intact;
    switch (kind) {
      case 'flow':
        return readings.closed[index] ? Math.sqrt(this.intactLoadings[index]) * limit : 0;
      case 'angle':
        return readings.closed[index] ? readings.angleAcross(index, 0) : 0;
      case 'voltage':
        return readings.vm[index];
      case 'voltage-deviation':
        return 0;
      case 'interface':
        return readings.linearValue(this.judge.limits.linear[index]);
      case 'reserve':
        return this.intactShortfall(index);
      case 'reactive':
        return control?.holdsVoltage[index] ? control.excess(index, reactive[index]) : 0;
    }
  }

  violationOf(breach: OutageBreach, before = this.valueBefore(breach)): LimitViolation {
    const { kind, index, value, limit } = breach;
    const { buses, branches, baseMva } = this.intact.network;
    const { branchNames, busNames } = this.elements;
    if (kind === 'flow') {
      const [id, name] = [branches.row[index] + 1, branchNames[index]];
      return {
        kind: 'overload',
        id,
        name,
        value: percentOf(value, limit),
        limit: 100,
        before: percentOf(before, limit),
      };
    }
    const isVoltage = kind === 'voltage' || kind === 'voltage-deviation';
    const scale = isVoltage ? 1 : kind === 'angle' ? 1 / RADIANS_PER_DEGREE : baseMva;
    const [id, name] =
      kind === 'interface'
        ? [index + 1, this.judge.limits.linear[index].name]
        : kind === 'angle'
          ? [branches.row[index] + 1, branchNames[index]]
          : [buses.id[index], busNames[index]];
    return {
      kind: kind !== 'voltage' ? kind : value < limit ? 'low-voltage' : 'high-voltage',
      id,
      name,
      value: value * scale,
      limit: limit * scale,
      before: before * scale,
    };
  }
}

/** Only a bus that must go on holding its voltage can be beyond its range. */
function judgeReactiveRanges({ control, reactive }: SolvedGrid, breaches: OutageBreach[]): void {
  if (!control) return;
  for (const bus of control.buses) {
    const excess = control.holdsVoltage[bus] ? control.excess(bus, reactive[bus]) : 0;
    if (excess !== 0) holdWithin(breaches, 'reactive', bus, excess, 0, 0);
  }
}

const isWorsened = ({ kind, value, limit, before }: LimitViolation): boolean =>
  Math.abs(value - limit) - Math.abs(before - limit) >= NOTICEABLE[kind];
