// The linear limits that stand for the contingencies in the optimisation, and which of them are worth having.
import { type LinearLimit, linearValue, withControlRows } from '../grid/linear-limit.ts';
import type { Move } from '../optimise/move.ts';
import { excessAt, type Tangent } from './linearise.ts';
import { fails, type MoveScreen, type Screened } from './move-screen.ts';
import { excessOf, keyOf, type Quantity, quantityOf } from './quantities.ts';
import type { SecuringSettings } from './settings.ts';

export interface Cut extends Tangent {
  outage: number;
  /** How many points ago it was made. */
  age: number;
  /** How far inside its bound it aims. */
  margin: number;
  /** At the last optimum: its multiplier, and by how much its bound is still passed. */
  price: number;
  overrun: number;
}

/** A smaller multiplier is the barrier's own. */
const BINDING_PRICE = 1e-3;
export const binds = ({ price }: Cut): boolean => price > BINDING_PRICE;

export function limitOf({ rows, coefficients, origin, excess, margin }: Cut, price: number): LinearLimit {
  return {
    name: 'after a contingency',
    rows,
    coefficients,
    min: -Infinity,
    max: origin - excess - margin,
    price,
  };
}

/** Notes what an optimum made of the cuts, which are the last of its limits. */
export function priceCuts(cuts: readonly Cut[], { network, rows, solution, linearPrices }: Move): void {
  const values = withControlRows(network, rows, solution);
  cuts.forEach((cut, at) => {
    cut.price = linearPrices[linearPrices.length - cuts.length + at];
    cut.overrun = excessAt(cut, values);
  });
}

export const isSuccessor = (fresh: Cut, old: Cut): boolean =>
  fresh.age === 0 && fresh.outage === old.outage && keyOf(fresh.quantity) === keyOf(old.quantity);

/** The cuts at a new point: fresh ones for what bound or nearly did, and for the worst of what is broken. */
export function nextCuts(
  screen: MoveScreen,
  screened: Screened[],
  old: readonly Cut[],
  settings: SecuringSettings,
  urgency: number,
): Cut[] {
  const wanted = new Map<number, Map<string, Quantity>>();
  const want = (outage: number, quantity: Quantity): unknown =>
    wanted.set(outage, (wanted.get(outage) ?? new Map()).set(keyOf(quantity), quantity));
  for (const cut of old) if (binds(cut) || cut.overrun > -settings.near) want(cut.outage, cut.quantity);
  for (const { outage, quantity } of worstBroken(screened, settings)) want(outage, quantity);

  const { network, rows, solution, objective } = screen.move;
  const values = withControlRows(network, rows, solution);
  const { least, support, ofExcess, ofObjective, widest } = settings.margin;
  const bindingCount = new Set(
    old.filter(binds).map(({ outage, quantity }) => `${outage} ${keyOf(quantity)}`),
  ).size;
  const marginOf = ({ quantity, excess }: Tangent, price: number): number =>
    (quantity.kind === 'support' ? support : least * urgency) +
    Math.max(ofExcess * excess, price > BINDING_PRICE ? Math.min(excess, widest / price, widest) : 0, 0) +
    (price > BINDING_PRICE
      ? Math.min((ofObjective * urgency * Math.abs(objective)) / bindingCount / price, widest)
      : 0);

  const oldOf = Map.groupBy(old, ({ outage }) => outage);
  return screen.screen(wanted.keys()).flatMap((own) => {
    const { outage } = own;
    const before = oldOf.get(outage) ?? [];
    const fresh = tangentsOf(screen, own, [...(wanted.get(outage)?.values() ?? [])], settings).map(
      (tangent): Cut => {
        const { rows: weighed, coefficients, quantity, excess, origin, slopes, pocket } = tangent;
        const price = before.reduce(
          (sum, cut) => sum + (keyOf(cut.quantity) === keyOf(quantity) ? cut.price : 0),
          0,
        );
        const margin = marginOf(tangent, price);
        return {
          rows: weighed,
          coefficients,
          quantity,
          excess,
          origin,
          slopes,
          pocket,
          outage,
          age: 0,
          margin,
          price,
          overrun: excess,
        };
      },
    );
    const kept = before.filter(binds).flatMap((cut) => keptBeside(cut, fresh, values, settings) ?? []);
    return [...fresh, ...kept];
  });
}

/** A cut that bound stays beside its successor, since a limit that bends would otherwise be passed on each side in turn. */
function keptBeside(
  cut: Cut,
  fresh: Cut[],
  values: Float64Array,
  settings: SecuringSettings,
): Cut | undefined {
  const successor = fresh.find((own) => isSuccessor(own, cut));
  if (!successor) {
    // Once there is a solution, a limit that is near keeps it there.
    const isNeedless = cut.quantity.kind === 'support' && fresh.some(({ excess }) => excess > -settings.near);
    return isNeedless ? undefined : { ...cut, age: cut.age + 1 };
  }
  if (
    cut.age >= settings.oldest ||
    successor.excess < -settings.near ||
    cosine(cut, successor) > settings.alike
  )
    return undefined;
  const price = cut.price / 2;
  successor.price -= price;
  // Where the limit is not convex, the old tangent may cut off points that meet it. It is lowered to pass through this one.
  const excess = cut.excess - Math.max(0, excessAt(cut, values) - successor.excess);
  return {
    ...cut,
    excess,
    margin: Math.min(cut.margin, successor.margin),
    age: cut.age + 1,
    price,
  };
}

/** What the room that the binding limits really have at this point costs, at their prices. */
export function wasteOf(cuts: readonly Cut[], screen: MoveScreen): number {
  let waste = 0;
  const binding = cuts.filter((cut) => binds(cut) && cut.quantity.kind !== 'support');
  for (const [outage, own] of Map.groupBy(binding, (cut) => cut.outage)) {
    if (screen.screen([outage]).length === 0) continue;
    const tangents = screen.tangents(
      outage,
      own.map(({ quantity }) => quantity),
    );
    own.forEach(({ price }, at) => (waste -= price * tangents[at].excess));
  }
  return waste;
}

const LACKING: Quantity = { kind: 'support', index: 0, sign: 1, bound: 0 };

/** Near a collapse the voltages' slopes say little, and the MVAr that are lacking say more. */
function tangentsOf(
  screen: MoveScreen,
  own: Screened,
  quantities: Quantity[],
  settings: SecuringSettings,
): Tangent[] {
  const { outage, result, breaches } = own;
  if (!result.converged) return screen.towardsSolution(outage);
  const isCollapsing = breaches.some(
    ({ kind, value, limit }) => kind === 'voltage' && value < limit - settings.collapse,
  );
  const tangent = isCollapsing ? screen.support(outage, 1)?.tangent : undefined;
  if (tangent && tangent.excess > settings.margin.least) return [tangent];
  const solved = quantities.filter(({ kind }) => kind !== 'support');
  return solved.length > 0 ? screen.tangents(outage, solved) : [];
}

/** A few for each limit and for each contingency: most of the others are relieved along with them. */
function worstBroken(
  screened: Screened[],
  { most }: SecuringSettings,
): { outage: number; quantity: Quantity }[] {
  const broken = screened
    .filter(fails)
    .flatMap(({ outage, result, breaches }) =>
      result.converged
        ? breaches.map((breach) => ({ outage, quantity: quantityOf(breach), excess: excessOf(breach) }))
        : [{ outage, quantity: LACKING, excess: Number.MAX_VALUE }],
    );
  const counts = new Map<string, number>();
  const chosen = broken
    .sort((a, b) => b.excess - a.excess)
    .filter(({ outage, quantity }) => {
      const [ofLimit, ofOutage] = [keyOf(quantity), `${outage} ${quantity.kind} ${quantity.sign}`];
      const [forLimit = 0, forOutage = 0] = [counts.get(ofLimit), counts.get(ofOutage)];
      const mostForLimit = quantity === LACKING ? most.unsolved : most.forLimit;
      if (forLimit >= mostForLimit || forOutage >= most.forOutage) return false;
      counts.set(ofLimit, forLimit + 1).set(ofOutage, forOutage + 1);
      return true;
    });
  return chosen.slice(0, most.inRound);
}

/** What relieves one burdens the other. */
export const isOpposed = (first: Tangent, second: Tangent): boolean => cosine(first, second) < -0.1;

/** Of the angle between two cuts' slopes. */
function cosine(first: Tangent, second: Tangent): number {
  const dense = new Float64Array(1 + Math.max(...first.rows, ...second.rows, 0));
  first.rows.forEach((row, term) => (dense[row] += first.coefficients[term]));
  const length = ({ coefficients }: Tangent): number =>
    Math.sqrt(coefficients.reduce((sum, own) => sum + own * own, 0));
  return linearValue(second, dense) / (length(first) * length(second)) || 0;
}
