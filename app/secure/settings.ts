import type { Quantity } from './quantities.ts';

/** Amounts are in p.u. of power, to which `WEIGHTS` brings every kind of limit. Prices are beside the 1 of a MW moved. */
export const SECURING = {
  objective: 'move' as 'move' | 'cost',
  /** Relief that costs more than this is dear, and a start is looked for first. */
  usualPrice: 10,
  /** The most that relief may cost. A limit that is dearer to meet cannot be secured. */
  highestPrices: {
    ...{ flow: 200, interface: 200, angle: 50 },
    ...{ voltage: 50, 'voltage-deviation': 50, support: 30, reactive: 30, reserve: 10 },
  } satisfies Record<Quantity['kind'], number>,
  /**
   * A cut aims inside its bound, to cover what its tangent leaves out: by the least margin, by a share of its excess, and
   * by as much, up to the widest, as a share of the objective pays for.
   */
  margin: { least: 3e-4, support: 0.01, ofExcess: 0.01, ofObjective: 0.003, widest: 0.01 },
  /** A secure point is final once its unused margins cost less than this share of the objective. */
  waste: 0.01,
  /** A cut that does not bind is dropped once it has this much room. */
  near: 0.05,
  /** p.u. below its limit at which a voltage is taken to be collapsing. */
  collapse: 0.05,
  /** New cuts in one round, and the contingencies that are watched for each broken limit. */
  most: { forLimit: 3, forOutage: 2, unsolved: 10, inRound: 60, watched: 10 },
  /** From this many buses on, estimates come before each full screen. */
  largeGrid: 1000,
  /** An old cut stays beside its successor for this many rounds, unless the cosine between them is above `alike`. */
  oldest: 6,
  alike: 0.9999,
  /** On the squared steps of a round. That of the voltages follows the limits' curvature, up to the most. */
  stiffness: {
    voltage: 10,
    mostVoltage: 1000,
    output: 0.01,
    reactive: 0.05,
    bend: 2,
    firstPrice: 0.5,
    mostPrice: 10,
  },
  /** Margins and stiffness grow after so many rounds. After three times as many, the dearest contingency is set aside. */
  patience: 6,
  maxRounds: 600,
  /** A round of a large grid takes seconds, so its search ends sooner, and names what still fails. */
  maxRoundsIfLarge: 36,
};
export type SecuringSettings = typeof SECURING;

/** Where cost is the objective, a tenth of a per cent is much. Prices are then beside the mean marginal cost. */
export const SECURING_COST: SecuringSettings = {
  ...SECURING,
  objective: 'cost',
  highestPrices: { ...SECURING.highestPrices, voltage: 300, 'voltage-deviation': 300 },
  margin: { ...SECURING.margin, least: 2e-5, ofObjective: 5e-5 },
  waste: 2e-4,
  stiffness: { ...SECURING.stiffness, voltage: 5, output: 0.005, reactive: 0.005 },
  patience: 12,
};
