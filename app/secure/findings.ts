// What the last, full screen of a point says, in the user's units and names.
import { countOf, listOf } from '../base/wording.ts';
import { withControlRows } from '../grid/linear-limit.ts';
import { unitName } from '../grid/names.ts';
import { generationCost } from '../grid/solution.ts';
import type { Move } from '../optimise/move.ts';
import type { LimitViolation } from '../outages/results.ts';
import { describeViolation, severityOf } from '../outages/verdict.ts';
import { amountText } from '../schedule/causes.ts';
import { startedIn } from '../schedule/start-loop.ts';
import { binds, type Cut } from './cuts.ts';
import { excessAt } from './linearise.ts';
import { type Contingencies, fails, type MoveScreen, type Screened } from './move-screen.ts';
import { keyOf, type Quantity } from './quantities.ts';
import type { BindingPair, NamedLimit, Security, Unsecured } from './results.ts';

const COLLAPSE: NamedLimit = { kind: 'voltage-collapse', id: 0, name: 'a solution of the power flow' };
const VIOLATIONS_KEPT = 10;
const BUSES_NAMED = 3;

export const notScreened = (): Security => ({
  ...{ secure: false, binding: [], unsecured: [], loadLost: [], securityMw: 0, securityCost: null },
  ...{ startedForSecurity: [], screened: 0, rounds: 0 },
});

/** Screens all that `screen` has not. `intact` is the move before any contingency was considered. */
export function securityOf(
  { outages }: Contingencies,
  intact: Move,
  screen: MoveScreen,
  cuts: Cut[],
  rounds: number,
): Security {
  const { move, point } = screen;
  const { baseMva, generators, case: grid } = move.network;
  const screened = screen.screen(outages.keys());
  const unsecured = screened.filter(fails).map((own) => unsecuredOf(screen, own));
  const [before, after] = [intact, move].map(({ network, solution }) => generationCost(network, solution));
  const securityMw = (move.moved - intact.moved) * baseMva;
  const securityCost = before === null || after === null ? null : after - before;
  return {
    secure: unsecured.length === 0 && point.intactResult.violations.length === 0,
    binding: bindingPairs(intact, screen, cuts, securityMw, securityCost),
    unsecured,
    loadLost: screened.flatMap(({ result: { outage, name, unservedMw: mw } }) =>
      mw > 0 ? { outage, name, mw } : [],
    ),
    ...{ securityMw, securityCost },
    startedForSecurity: startedIn(move.posed, intact.posed).map((unit) =>
      unitName(grid, generators.row[unit]),
    ),
    screened: screened.length,
    rounds,
  };
}

/** Each has a part of the whole in proportion to its multiplier times the excess that it had before. */
function bindingPairs(
  intact: Move,
  screen: MoveScreen,
  cuts: Cut[],
  movedMw: number,
  cost: number | null,
): BindingPair[] {
  const before = withControlRows(intact.network, intact.rows, intact.solution);
  const worthOf = (own: Cut[]): number =>
    own.reduce((sum, cut) => sum + cut.price * Math.max(excessAt(cut, before), cut.margin), 0);
  const binding = cuts.filter(binds);
  const pairs = Map.groupBy(binding, ({ outage, quantity }) => `${outage} ${keyOf(quantity)}`);
  return [...pairs.values()]
    .flatMap((own) => {
      const share = worthOf(own) / worthOf(binding);
      return screen.screen([own[0].outage]).map(({ result: { outage, name } }) => ({
        ...{ outage, name, limit: namedLimit(screen, own[0].quantity) },
        ...{ movedMw: share * movedMw, cost: cost === null ? null : share * cost, share },
      }));
    })
    .sort((a, b) => b.share - a.share)
    .map(({ outage, name, limit, movedMw: mw, cost: own }) => ({
      outage,
      name,
      limit,
      movedMw: mw,
      cost: own,
    }));
}

function namedLimit({ point }: MoveScreen, { kind, index, sign, bound }: Quantity): NamedLimit {
  return kind === 'support'
    ? COLLAPSE
    : limitOf(point.violationOf({ kind, index, value: bound + sign, limit: bound }));
}

const limitOf = ({ kind, id, name }: LimitViolation): NamedLimit => ({ kind, id, name });

function unsecuredOf(screen: MoveScreen, { outage, result, breaches }: Screened): Unsecured {
  const { buses, baseMva } = screen.move.network;
  const violations = breaches
    .map((breach) => screen.point.violationOf(breach))
    .sort((a, b) => severityOf(b) - severityOf(a));
  const voltage = violations.find(({ kind }) => kind.includes('voltage'));
  const side = voltage && voltage.value > voltage.limit ? -1 : 1;
  const support = voltage || !result.converged ? screen.support(outage, side)?.support : undefined;
  const placesOf = (amounts: Float64Array = new Float64Array(0)): { bus: number; amount: number }[] =>
    Array.from(amounts, (amount, bus) => ({ bus: buses.id[bus], amount: amount * baseMva }))
      .filter(({ amount }) => amount !== 0)
      .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
  const [missing, undeliverable] = [placesOf(support?.missing), placesOf(support?.undeliverable)];
  const others =
    violations.length > 1
      ? `, and ${countOf(violations.length - 1, 'more limit is', 'more limits are')} broken`
      : '';
  const cause = [
    result.converged ? describeViolation(violations[0]) + others : 'the power flow has no solution',
    listPlaces(
      missing,
      ({ bus, amount }) =>
        `bus ${bus} ${side > 0 ? 'lacks' : 'has an excess of'} ${amountText(Math.abs(amount))} MVAr`,
    ),
    listPlaces(undeliverable, ({ bus, amount }) => `${amountText(amount)} MW cannot reach bus ${bus}`),
  ];
  return {
    outage: result.outage,
    name: result.name,
    cause: cause.filter(Boolean).join('; '),
    limit: result.converged ? limitOf(violations[0]) : COLLAPSE,
    violations: violations.slice(0, VIOLATIONS_KEPT),
    missingMvar: missing.map(({ bus, amount }) => ({ bus, mvar: amount })),
  };
}

function listPlaces<Place>(places: Place[], describe: (place: Place) => string): string {
  const rest = places.length - BUSES_NAMED;
  return listOf([
    ...places.slice(0, BUSES_NAMED).map(describe),
    ...(rest > 0 ? [`so on at ${countOf(rest, 'more bus', 'more buses')}`] : []),
  ]);
}
