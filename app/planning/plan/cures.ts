// Whether any set of the choices cures an hour, whatever it costs.
import type { UnitCosts } from '../results.ts';
import { isBeyondProposals, proposalsFor, type Sizes, withSize } from './choices.ts';
import type { Ledger } from './ledger.ts';

/** In buses solved: what may be spent on trying every set of the candidates that can do harm, and on following the multipliers. */
const EFFORT = { everySet: 200_000, guided: 100_000 };
const MOST_STEPS = 6;
const SLACKS_FOLLOWED = 2;
/** An hour is given up where the multipliers promise less than this share of its shortfall. */
const LEAST_PROMISE = 0.3;

export class Cures {
  /** The hours for which none was found. */
  readonly hopeless = new Set<number>();
  private readonly ledger: Ledger;
  private readonly unitCosts?: UnitCosts;
  private readonly effort = { ...EFFORT };

  /** With `unitCosts`, new choices are proposed as they are needed. */
  constructor(ledger: Ledger, unitCosts?: UnitCosts) {
    this.ledger = ledger;
    this.unitCosts = unitCosts;
  }

  /** These sizes, with all of each choice that can do no harm. */
  generous(sizes: Sizes): Sizes {
    const { ledger } = this;
    return ledger.choices.reduce((others: Sizes, { neverHarms, largest }, at) => {
      const more = withSize(others, at, largest);
      return neverHarms && ledger.fits(more) ? more : others;
    }, sizes);
  }

  /** Of hours that were tried with `sizes` and fell short, those that something else meets. */
  async curable(sizes: Sizes, hours: number[]): Promise<number[]> {
    const { ledger, hopeless } = this;
    const open = (): number[] => hours.filter((hour) => !hopeless.has(hour) && !ledger.cureOf(hour));
    if (this.unitCosts)
      for (const hour of open()) if (isBeyondProposals(ledger.trial(sizes, hour))) hopeless.add(hour);
    const generous = this.generous(sizes);
    await ledger.tryAll(generous, open(), 'Trying the candidates');
    const shortfall = (hour: number): number => ledger.trial(generous, hour).shortfall;
    if (this.unitCosts) for (const hour of open()) this.propose(hour, this.unitCosts);
    else {
      const nearestFirst = open().sort((a, b) => shortfall(a) - shortfall(b));
      for (const hour of nearestFirst) this.followMultipliers(generous, hour);
      this.tryEverySet(nearestFirst.filter((hour) => !ledger.cureOf(hour)));
    }
    for (const hour of open()) hopeless.add(hour);
    return hours.filter((hour) => !hopeless.has(hour));
  }

  /** An hour that the known sites cure may be cured for less where its own largest slacks are. */
  proposeAtSlacks(sizes: Sizes, hours: readonly number[]): void {
    const { ledger, unitCosts } = this;
    if (!unitCosts) return;
    for (const hour of hours) {
      const buses = ledger.trial(sizes, hour).buses.slice(0, SLACKS_FOLLOWED);
      ledger.choices.push(
        ...proposalsFor(ledger.bench.grid, { buses, branches: [] }, unitCosts, ledger.choices),
      );
    }
  }

  /** Proposals that do not lead to a cure are withdrawn, by being left with no size. */
  private propose(hour: number, unitCosts: UnitCosts): void {
    const { ledger } = this;
    const { choices } = ledger;
    const known = choices.length;
    for (let step = 0; step < MOST_STEPS; step++) {
      const trial = ledger.trial(this.generous([]), hour);
      if (trial.met) return;
      const proposals = isBeyondProposals(trial)
        ? []
        : proposalsFor(ledger.bench.grid, trial, unitCosts, choices);
      if (proposals.length === 0) break;
      choices.push(...proposals);
    }
    if (!ledger.trial(this.generous([]), hour).met)
      for (const choice of choices.slice(known)) choice.largest = 0;
  }

  /** Takes or leaves the candidate that promises most, as long as the shortfall falls. */
  private followMultipliers(start: Sizes, hour: number): void {
    const { ledger } = this;
    const untried = new Set(this.risky());
    let sizes = start;
    for (let step = 0; step < MOST_STEPS && this.effort.guided > 0; step++) {
      const { met, shortfall, reliefs } = ledger.trial(sizes, hour);
      const promise = (at: number): number => {
        const relief = reliefs?.[at] ?? NaN;
        return Number.isNaN(relief) ? shortfall : sizes[at] ? -relief : relief;
      };
      const promising = [...untried].filter((at) => promise(at) > 0).sort((a, b) => promise(b) - promise(a));
      if (met || promising.reduce((sum, at) => sum + promise(at), 0) <= LEAST_PROMISE * shortfall) return;
      const [at] = promising;
      untried.delete(at);
      const next = withSize(sizes, at, sizes[at] ? 0 : 1);
      this.effort.guided -= ledger.bench.effort;
      if (ledger.fits(next) && ledger.trial(next, hour).shortfall < shortfall) sizes = next;
    }
  }

  /** For as many of these hours as can be afforded. */
  private tryEverySet(hours: number[]): void {
    const { ledger } = this;
    const risky = this.risky();
    const effort = 2 ** risky.length * ledger.bench.effort;
    let open = hours.slice(0, Math.floor(this.effort.everySet / effort));
    this.effort.everySet -= open.length * effort;
    for (let set = 0; open.length > 0 && set < 2 ** risky.length; set++) {
      const sizes = this.generous(
        risky.reduce((own: Sizes, at, bit) => withSize(own, at, (set >> bit) & 1), []),
      );
      open = open.filter((hour) => !ledger.isMet(sizes, hour));
    }
  }

  private risky(): number[] {
    const { choices } = this.ledger;
    return [...choices.keys()].filter((at) => !choices[at].neverHarms);
  }
}
