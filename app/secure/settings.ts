/** Amounts are in p.u. of power, to which `WEIGHTS` brings every kind of limit. Prices are beside the 1 of a MW moved. */
export const SECURING = {
  /** The most that a MW of relief may cost. A limit that is dearer to meet cannot be secured. */
  price: 500,
  /** A cut aims inside its bound by this, and by a share of the excess, to cover what its tangent leaves out. */
  margin: 3e-4,
  supportMargin: 0.01,
  overshoot: 0.01,
  spend: 0.003,
  widestMargin: 0.01,
  hope: 1,
  mostStiffness: 1000,
  /** A secure point is final once its unused margins cost less than this share of the objective. */
  waste: 0.01,
  /** A cut that does not bind is dropped once it has this much room. */
  near: 0.1,
  /** p.u. below its limit at which a voltage is taken to be collapsing. */
  collapse: 0.05,
  /** New cuts in one round. */
  most: { forLimit: 3, forOutage: 2, inRound: 60 },
  /** An old cut stays beside its successor for this many rounds, unless the cosine between them is above `alike`. */
  oldest: 3,
  alike: 0.9999,
  /** On the steps of a round. It grows, and so does the margin, once `patience` rounds have not brought an end. */
  stiffness: { voltage: 10, output: 0.01 },
  patience: 6,
  maxRounds: 60,
};
export type SecuringSettings = typeof SECURING;

/** Where cost is the objective, a tenth of a per cent is much. Prices are then beside the mean marginal cost. */
export const SECURING_COST: SecuringSettings = {
  ...SECURING,
  margin: 2e-5,
  spend: 2e-5,
  waste: 1e-4,
  stiffness: { voltage: 1, output: 0.001 },
  patience: 12,
  maxRounds: 100,
};
