/**
 * A variable of the AC program that feeds one bus, in p.u. An objective is a list of them with their prices: outputs
 * for a cost, moves up and down for the MW moved, and slacks for what cannot be met.
 */
export interface Injection {
  /** The balance that it feeds, numbered as in Loads: a bus for P, and the number of buses more for Q. */
  balance: number;
  lower: number;
  upper: number;
  /** It costs price x value + curvature x value^2 / 2. */
  price: number;
  curvature?: number;
  /** For one of active power: it feeds the bus's reactive balance too, with this much for each unit. */
  reactiveRatio?: number;
  /** A susceptance, which injects its value times the voltage squared. */
  isShunt?: boolean;
}
