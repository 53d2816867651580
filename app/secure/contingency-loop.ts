// The outer loop of binding contingencies: screen the point, add what is broken as linear limits, and solve again.
import type { OperatingCase } from '../flow/operating-case.ts';
import type { OuterLoop } from '../flow/outer-loops.ts';
import type { Move, MoveSolver } from '../optimise/move.ts';
import type { SwitchableShunt } from '../optimise/move-program.ts';
import { withStarted } from '../schedule/start-loop.ts';
import { binds, cosine, type Cut, limitOf, nextCuts, priceCuts } from './cuts.ts';
import { type Contingencies, fails, MoveScreen, type Screened } from './move-screen.ts';
import { keyOf } from './quantities.ts';
import { reachOf } from './reach.ts';
import type { SecuringSettings } from './settings.ts';
import { startsFor } from './starts.ts';

/** What may change for the sake of security. */
export interface Means {
  solve: MoveSolver;
  shunts: readonly SwitchableShunt[];
  /** The idle generators that may start. */
  standby: readonly number[];
}

/** A contingency is screened in every round once it has come this near to a limit, in % of a rating or p.u. */
const WATCHED = { loading: 90, voltage: 0.02 };
/** How often generators are started for one contingency before it is set aside. */
const MOST_START_ATTEMPTS = 3;
/** Two cuts with a cosine below this pull against each other. */
const OPPOSED = -0.1;

export class ContingencyLoop implements OuterLoop<Move> {
  cuts: Cut[] = [];
  /** Of the last point that was screened. */
  screen?: MoveScreen;
  /** How many times the case was revised. */
  rounds = 0;
  private readonly contingencies: Contingencies;
  private readonly means: Means;
  private readonly settings: SecuringSettings;
  private readonly ownLimits: OperatingCase['limits'];
  private readonly lowestVoltage: number;
  private readonly watched = new Set<number>();
  private readonly setAside = new Set<number>();
  /** Those whose cuts the last optimum could not meet. */
  private doubtful = new Set<number>();
  /** By contingency: the generators of each attempt. */
  private readonly starts = new Map<number, number[][]>();
  /** The round in which a contingency was last set aside or given a start. */
  private restarted = 0;
  private curvature = 0;
  private lastMove?: Move;

  constructor(contingencies: Contingencies, first: OperatingCase, means: Means, settings: SecuringSettings) {
    this.contingencies = contingencies;
    this.means = means;
    this.settings = settings;
    this.ownLimits = first.limits;
    this.lowestVoltage = contingencies.screener.limits.after.vmin.reduce(
      (most, own) => Math.max(most, own),
      0,
    );
  }

  /** Where no solver converges, `revise` is to be given the last move again, and then asks for less. */
  solve(posed: OperatingCase, last: Move): Move | undefined {
    const { voltage, output } = this.settings.stiffness;
    const stiffness = {
      voltage: Math.max(voltage, this.curvature) * this.urgency(),
      output: output * this.urgency(),
    };
    const linearPrices = new Float64Array(posed.limits.length);
    linearPrices.set(
      this.cuts.map(({ price }) => price),
      this.ownLimits.length,
    );
    const nearby = this.cuts.length > 0 ? { move: last, linearPrices, stiffness } : undefined;
    return this.means.solve(posed, nearby);
  }

  revise(posed: OperatingCase, move: Move): OperatingCase | undefined {
    const unmet = this.unmetCuts(posed, move);
    if (unmet.length > 0) return this.posedWithCuts(this.startOrSetAside(posed, unmet));
    const screen = (this.screen = MoveScreen.of(
      this.contingencies,
      move,
      this.means.shunts.map(({ bus }) => bus),
    ));
    if (!screen) return undefined;
    const isSettled = (cuts: Cut[]): boolean =>
      cuts.reduce((waste, { age, price, excess }) => waste - (age === 0 ? price * excess : 0), 0) <=
      this.settings.waste * this.urgency() ** 2 * Math.abs(move.objective);

    for (let revised = posed; ;) {
      let screened = screen.screen(this.watched);
      let cuts = screened.some(fails) ? undefined : this.cutsAt(screen, screened);
      if (cuts && isSettled(cuts)) {
        screened = this.screenAll(screen);
        if (!screened.some(fails)) return undefined;
        cuts = undefined;
      }
      cuts ??= this.cutsAt(screen, screened);
      const hopeless = this.hopeless(screen, screened, cuts);
      if (hopeless.length === 0) {
        this.curvature = this.curvatureOf(move, cuts);
        this.cuts = cuts;
        return this.posedWithCuts(revised);
      }
      const before = this.cuts;
      this.cuts = cuts;
      revised = this.startOrSetAside(revised, hopeless);
      if (revised !== posed || this.cuts.length > 0 || before.length > 0) return this.posedWithCuts(revised);
    }
  }

  /** What the tangents missed on the last step, at their prices, as if all of it came from the plants' voltages. */
  private curvatureOf(move: Move, cuts: Cut[]): number {
    const { lastMove } = this;
    this.lastMove = move;
    if (!lastMove) return 0;
    let [missed, step] = [0, 0];
    move.network.buses.units.forEach(
      (units, bus) => (step += units.length > 0 ? (move.rows[bus] - lastMove.rows[bus]) ** 2 : 0),
    );
    for (const cut of this.cuts.filter(binds)) {
      const fresh = cuts.find(
        ({ outage, quantity, age }) =>
          age === 0 && outage === cut.outage && keyOf(quantity) === keyOf(cut.quantity),
      );
      if (fresh) missed += cut.price * (fresh.excess - cut.overrun);
    }
    return Math.min(Math.max((2 * missed) / step || 0, this.curvature / 2), this.settings.mostStiffness);
  }

  /** 1 at first, and more with each round that is overdue. */
  private urgency(): number {
    return 1 + Math.max(0, this.rounds - this.restarted - this.settings.patience);
  }

  private cutsAt(screen: MoveScreen, screened: Screened[]): Cut[] {
    const { settings } = this;
    return nextCuts(screen, screened, this.cuts, { ...settings, margin: settings.margin * this.urgency() });
  }

  private screenAll(screen: MoveScreen): Screened[] {
    const live = [...this.contingencies.outages.keys()].filter((outage) => !this.setAside.has(outage));
    const screened = screen.screen(live);
    for (const own of screened) {
      const { maxLoadingPct, minVm } = own.result;
      const isNear =
        (maxLoadingPct ?? 0) > WATCHED.loading || (minVm ?? 0) < this.lowestVoltage + WATCHED.voltage;
      if (isNear || fails(own)) this.watched.add(own.outage);
    }
    return screened;
  }

  private posedWithCuts(posed: OperatingCase): OperatingCase {
    this.rounds++;
    return {
      ...posed,
      limits: [...this.ownLimits, ...this.cuts.map((cut) => limitOf(cut, this.settings.price))],
    };
  }

  /** Contingencies with a limit that is out of reach by itself, or with no solution and no measure of how far one is. */
  private hopeless(screen: MoveScreen, screened: Screened[], cuts: Cut[]): Unmet[] {
    const unmeasured = screened.filter(
      ({ outage, result }) =>
        !result.converged && !cuts.some((cut) => cut.outage === outage && cut.age === 0),
    );
    const beyondReach = cuts.flatMap((cut) => {
      const need =
        cut.age === 0 && cut.excess > 0
          ? cut.excess -
            this.settings.hope * reachOf(cut, screen.move, this.means.shunts, this.settings.price)
          : 0;
      return need > 0 ? { outage: cut.outage, cut, need } : [];
    });
    return [...unmeasured.map(({ outage }) => ({ outage, need: 0 })), ...beyondReach];
  }

  /**
   * Those that the optimum could not meet twice running, since the first tangent may have been a poor one. A cut that
   * pulls against a worse one is spared, and tried again without it.
   */
  private unmetCuts(posed: OperatingCase, move: Move): Unmet[] {
    const asUnmet = (cut: Cut): Unmet => ({ outage: cut.outage, cut, need: cut.overrun });
    const worstFirst = (): Cut[] => this.cuts.toSorted((a, b) => b.overrun - a.overrun || b.price - a.price);
    if (move.posed !== posed) return worstFirst().slice(0, 1).map(asUnmet);
    priceCuts(this.cuts, move);
    const overrun = worstFirst().filter((cut) => cut.overrun > 0);
    const doubted = this.doubtful;
    this.doubtful = new Set(overrun.map(({ outage }) => outage));
    const confirmed = overrun.filter(
      (cut, at) =>
        cut.age === 0 &&
        doubted.has(cut.outage) &&
        overrun.slice(0, at).every((worse) => worse.outage === cut.outage || cosine(cut, worse) > OPPOSED),
    );
    // An old tangent must not be what makes a limit look out of reach.
    this.cuts = this.cuts.filter(({ age, outage }) => age === 0 || !this.doubtful.has(outage));
    return confirmed.map(asUnmet);
  }

  /** Starts generators for each where that promises to be enough. Otherwise it sets it aside, and stops those started for it. */
  private startOrSetAside(posed: OperatingCase, unmet: Unmet[]): OperatingCase {
    const idle = new Set(posed.changes.idleUnits);
    const [started, stopped]: number[][] = [[], []];
    for (const [outage, [{ cut, need }]] of Map.groupBy(
      unmet.toSorted((a, b) => b.need - a.need),
      (own) => own.outage,
    )) {
      const attempts = this.starts.get(outage) ?? [];
      const standby = this.means.standby.filter((unit) => idle.has(unit) && !started.includes(unit));
      // What was just started for a worse contingency may be enough for this one too.
      const isHelped = cut && startsFor(cut, need / 10, posed.structure, started).length > 0;
      const units =
        cut && !isHelped && attempts.length < MOST_START_ATTEMPTS
          ? startsFor(cut, need, posed.structure, standby)
          : [];
      this.cuts = this.cuts.filter((own) => own.outage !== outage);
      this.doubtful.delete(outage);
      started.push(...units);
      if (units.length > 0) this.starts.set(outage, [...attempts, units]);
      else if (!isHelped) {
        this.setAside.add(outage);
        this.watched.delete(outage);
        this.starts.delete(outage);
        stopped.push(...attempts.flat());
      }
    }
    this.restarted = this.rounds;
    const revised = started.length > 0 ? withStarted(posed, started) : posed;
    if (stopped.length === 0) return revised;
    return {
      ...revised,
      changes: { ...revised.changes, idleUnits: [...(revised.changes.idleUnits ?? []), ...stopped] },
    };
  }
}

/** A contingency with a limit that `need` more of relief would meet. Without a cut, nothing is known that would help. */
interface Unmet {
  outage: number;
  cut?: Cut;
  need: number;
}
