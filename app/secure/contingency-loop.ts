// The outer loop of binding contingencies: screen the point, add what is broken as linear limits, and solve again.
import type { OperatingCase } from '../flow/operating-case.ts';
import type { OuterLoop } from '../flow/outer-loops.ts';
import type { Move, MoveSolver } from '../optimise/move.ts';
import type { SwitchableShunt } from '../optimise/move-program.ts';
import { type Cut, isOpposed, limitOf, nextCuts, priceCuts, wasteOf } from './cuts.ts';
import { type Contingencies, fails, MoveScreen, type Screened } from './move-screen.ts';
import { reachOf } from './reach.ts';
import { Remedies, type Unmet } from './remedies.ts';
import type { SecuringSettings } from './settings.ts';
import { afterStarts } from './starts.ts';
import { curvatureOf, stiffnessAt } from './stiffness.ts';
import { suspects, worthWatching } from './watch-list.ts';

/** What may change for the sake of security. */
export interface Means {
  solve: MoveSolver;
  shunts: readonly SwitchableShunt[];
  /** The idle generators that may start. */
  standby: readonly number[];
}

/** The solver has no line search, and can circle where the objective is all but flat. Dearer steps end that. */
const STIFFENINGS = [1, 30, 1000];

export class ContingencyLoop implements OuterLoop<Move> {
  cuts: Cut[] = [];
  readonly remedies: Remedies;
  /** Of the last point that was screened. */
  screen?: MoveScreen;
  /** How many times the case was revised. */
  rounds = 0;
  private readonly contingencies: Contingencies;
  private readonly means: Means;
  private readonly settings: SecuringSettings;
  private readonly ownLimits: OperatingCase['limits'];
  private readonly watched = new Set<number>();
  /** Those that the last optimum could not meet at the highest price, or did little for at the usual one. */
  private doubtful = new Set<number>();
  /** The round in which a contingency was last set aside or given a start. */
  private restarted = 0;
  private curvature = 0;

  constructor(contingencies: Contingencies, first: OperatingCase, means: Means, settings: SecuringSettings) {
    this.contingencies = contingencies;
    this.means = means;
    this.settings = settings;
    this.ownLimits = first.limits;
    this.remedies = new Remedies(means.standby, settings);
  }

  /** Where no solver converges, `revise` is to be given the last move again, and then asks for less. */
  solve(posed: OperatingCase, last: Move): Move | undefined {
    if (this.cuts.length === 0) return this.means.solve(posed);
    const { screener, outages } = this.contingencies;
    const openedBy = (outage: number): number[] => screener.elements.opened(last.network, outages[outage]);
    const pace = { curvature: this.curvature, urgency: this.urgency() };
    const { rows, output } = stiffnessAt(last, this.cuts, openedBy, pace, this.settings);
    const linearPrices = new Float64Array([
      ...this.ownLimits.map(() => 0),
      ...this.cuts.map(({ price }) => price),
    ]);
    for (const factor of STIFFENINGS) {
      const stiffness = { rows: rows.map((weight) => factor * weight), output: factor * output };
      const move = this.means.solve(posed, { move: last, linearPrices, stiffness });
      if (move) return move;
    }
    return undefined;
  }

  revise(posed: OperatingCase, move: Move): OperatingCase | undefined {
    const remedied = this.remedy(posed, move, move.posed === posed ? this.unmetAt(move) : this.dearest());
    if (remedied || move.posed !== posed) return this.withCuts(remedied ?? posed);
    const before = this.screen?.move;
    const shunts = this.means.shunts.map(({ bus }) => bus);
    const screen = (this.screen = MoveScreen.of(this.contingencies, move, shunts));
    if (!screen) return undefined;

    // Setting contingencies aside before any has a cut changes nothing, so the same point may prove to be the last.
    for (const hadCuts = this.cuts.length > 0; ;) {
      const found = this.findCuts(screen);
      if (!found) return undefined;
      if (before) this.curvature = Math.max(curvatureOf(this.cuts, found, before, move), this.curvature / 2);
      this.cuts = found;
      const revised = this.remedy(posed, move, this.beyondReach(screen)) ?? posed;
      if (revised !== posed || hadCuts || this.cuts.length > 0) return this.withCuts(revised);
    }
  }

  /** Undefined if the point passes every contingency that is not set aside, and is near enough to the optimum. */
  private findCuts(screen: MoveScreen): Cut[] | undefined {
    const { settings, remedies } = this;
    const live = (outages: Iterable<number>): number[] =>
      [...outages].filter((own) => !remedies.setAside.has(own));
    const cutsFor = (screened: Screened[]): Cut[] =>
      nextCuts(screen, screened, this.cuts, settings, this.urgency());
    const isLarge = screen.move.network.buses.count >= settings.largeGrid;
    const likelyOf = (outages: number[]): number[] =>
      isLarge ? suspects(screen, outages, settings.most) : outages;
    const worstOf = (outages: number[]): Screened[] => {
      const likely = isLarge ? outages.slice(0, settings.most.inRound) : outages;
      return screen.screen(new Set([...this.cuts.map(({ outage }) => outage), ...likely]), true);
    };

    const watched = worstOf(likelyOf(live(this.watched)));
    if (watched.some(fails)) return cutsFor(watched);
    const waste = wasteOf(this.cuts, screen);
    if (waste > settings.waste * this.urgency() ** 2 * Math.abs(screen.move.objective))
      return cutsFor(watched);
    const everyOutage = live(this.contingencies.outages.keys());
    if (isLarge) {
      const likely = likelyOf(everyOutage);
      for (const outage of likely) this.watched.add(outage);
      const worst = worstOf(likely);
      if (worst.some(fails)) return cutsFor(worst);
    }
    const all = screen.screen(everyOutage);
    if (!all.some(fails)) return undefined;
    for (const outage of worthWatching(screen, all, settings.most.watched)) this.watched.add(outage);
    return cutsFor(all);
  }

  /** 1 at first, and more with each round that is overdue. */
  private urgency(): number {
    return 1 + Math.max(0, this.rounds - this.restarted - this.settings.patience);
  }

  private withCuts(posed: OperatingCase): OperatingCase {
    this.rounds++;
    const limits = this.cuts.map((cut) => limitOf(cut, this.remedies.priceOf(cut)));
    return { ...posed, limits: [...this.ownLimits, ...limits] };
  }

  /** Undefined if no contingency was set aside or given a start. */
  private remedy(posed: OperatingCase, move: Move, unmet: Unmet[]): OperatingCase | undefined {
    const levelOf = (cut: Cut): number => reachOf(cut, move, [], Infinity).level;
    const { remedies, screen } = this;
    const { started, stopped, setAside } = remedies.choose(posed, unmet, levelOf, this.cuts);
    if (started.length + setAside.length === 0) return undefined;
    const screenAll = (): Screened[] => screen?.screen(this.contingencies.outages.keys()) ?? [];
    for (const own of setAside) remedies.setAsideAlike(own, screenAll);
    this.cuts = this.cuts.filter(({ outage }) => !remedies.setAside.has(outage));
    this.restarted = this.rounds;
    this.curvature = 0;
    if (started.length + stopped.length === 0) return posed;
    this.cuts = this.cuts.map((cut) => afterStarts(cut, posed.structure, started));
    const idleUnits = [
      ...(posed.changes.idleUnits ?? []).filter((unit) => !started.includes(unit)),
      ...stopped,
    ];
    return { ...posed, changes: { ...posed.changes, idleUnits } };
  }

  /** Those with a limit that is out of reach by itself, or with no solution and no measure of how far one is. */
  private beyondReach(screen: MoveScreen): Unmet[] {
    const { settings, remedies } = this;
    const fresh = this.cuts.filter(({ age, excess }) => age === 0 && excess > 0);
    const unmeasured = [...screen.unmeasured]
      .filter((outage) => !remedies.setAside.has(outage))
      .map((outage) => ({ outage, need: 0, isFinal: true }));
    const beyond = fresh.flatMap((cut) => {
      const needAt = (price: number): number =>
        cut.excess - reachOf(cut, screen.move, this.means.shunts, price).relief;
      const need = needAt(remedies.priceOf(cut));
      if (need <= 0) return [];
      const isFinal = remedies.isDear(cut.outage) || needAt(settings.highestPrices[cut.quantity.kind]) > 0;
      return { outage: cut.outage, cut, need, isFinal };
    });
    return [...unmeasured, ...beyond];
  }

  /**
   * Those whose cuts the optimum passes. For one to be given up it must do so twice running, since the first tangent may
   * have been a poor one. A cut that pulls against a worse one is spared, and tried again without it.
   */
  private unmetAt(move: Move): Unmet[] {
    priceCuts(this.cuts, move);
    if (this.rounds - this.restarted > 3 * this.settings.patience) return this.dearest();
    const overrun = this.cuts.filter((cut) => cut.overrun > 0).sort((a, b) => b.overrun - a.overrun);
    const dear = overrun.filter(({ outage }) => this.remedies.isDear(outage));
    const confirmed = dear.filter(
      (cut, at) =>
        cut.age === 0 &&
        this.doubtful.has(cut.outage) &&
        dear.slice(0, at).every((worse) => worse.outage === cut.outage || !isOpposed(cut, worse)),
    );
    const isDoubtful = (cut: Cut): boolean => dear.includes(cut) || cut.overrun > cut.excess / 2;
    this.doubtful = new Set(overrun.filter(isDoubtful).map(({ outage }) => outage));
    // An old tangent must not be what makes a limit look out of reach.
    this.cuts = this.cuts.filter(
      ({ age, outage }) => age === 0 || !dear.some((cut) => cut.outage === outage),
    );
    return overrun
      .filter((cut) => (cut.age === 0 && !dear.includes(cut)) || confirmed.includes(cut))
      .map((cut) => ({ outage: cut.outage, cut, need: cut.overrun, isFinal: dear.includes(cut) }));
  }

  /** The contingency to give up when the rounds, or the solver, come to no end: of those that failed, the dearest. */
  private dearest(): Unmet[] {
    const worth = ({ price, excess, age }: Cut): number => (age === 0 && excess > 0 ? 1 + price : 0);
    const [cut] = this.cuts.toSorted((a, b) => worth(b) - worth(a) || b.excess - a.excess);
    return cut ? [{ outage: cut.outage, cut, need: Math.max(cut.excess, cut.margin), isFinal: true }] : [];
  }
}
