// What the last, full screen of a point says, in the user's units and names.
import { countOf, listOf } from '../base/wording.ts';
import { withControlRows } from '../grid/linear-limit.ts';
import { unitName } from '../grid/names.ts';
import { generationCost } from '../grid/solution.ts';
import { type Move, movedFrom } from '../optimise/move.ts';
import type { LimitViolation } from '../outages/results.ts';
import { describeViolation, severityOf } from '../outages/verdict.ts';
import { amountText } from '../schedule/causes.ts';
import { startedIn } from '../schedule/start-loop.ts';
import { binds, type Cut } from './cuts.ts';
import { excessAt } from './linearise.ts';
import { type Contingencies, fails, type MoveScreen, type Screened } from './move-screen.ts';
import { keyOf, type Quantity } from './quantities.ts';
import type { Attempt, Remedies } from './remedies.ts';
import type { BindingPair, NamedLimit, Security, Unsecured } from './results.ts';
import type { SecuringSettings } from './settings.ts';

const COLLAPSE: NamedLimit = { kind: 'voltage-collapse', id: 0, name: 'a solution of the power flow' };
const VIOLATIONS_KEPT = 10;
const BUSES_NAMED = 3;

export const notScreened = (): Security => ({
  ...{ secure: false, binding: [], unsecured: [], loadLost: [], securityMw: 0, securityCost: null },
  ...{ startedForSecurity: [], screened: 0, rounds: 0 },
});

/** What the outer loop leaves. */
interface Search extends Pick<Remedies, 'setAside'>, Pick<SecuringSettings, 'objective'> {
  cuts: Cut[];
  attempts: Attempt[];
  rounds: number;
}

/** Screens all that `screen` has not. `intact` is the move before any contingency was considered. */
export function securityOf(
  { outages, names }: Contingencies,
  intact: Move,
  screen: MoveScreen,
  search: Search,
): Security {
  const { move, point } = screen;
  const { baseMva, generators, case: grid } = move.network;
  const screened = screen.screen(outages.keys());
  const isSecured = (outage: number): boolean => !screen.screen([outage]).some(fails);
  const remarkOn = (outage: number): string => {
    const opponents = search.setAside.get(outage)?.filter(isSecured);
    if (!opponents) return 'the search ended before it was secured';
    return opponents.length > 0
      ? `what would relieve it conflicts with the loss of ${listOf(opponents.map((other) => names[other]))}`
      : '';
  };
  const unsecured = screened.filter(fails).map((own) => unsecuredOf(screen, own, remarkOn(own.outage)));
  const [before, after] = [intact, move].map(({ network, solution }) => generationCost(network, solution));
  const added =
    search.objective === 'cost'
      ? movedFrom(move.network, intact.solution, move.solution).moved
      : move.moved - intact.moved;
  const securityMw = Math.max(added, 0) * baseMva;
  const securityCost = before === null || after === null ? null : after - before;
  return {
    secure: unsecured.length === 0 && point.intactResult.violations.length === 0,
    binding: bindingPairs(intact, screen, search, securityMw, securityCost),
    unsecured,
    loadLost: screened.flatMap(({ result: { outage, name, unservedMw: mw } }) =>
      mw > 0 ? { outage, name, mw } : [],
    ),
    ...{ securityMw, securityCost },
    startedForSecurity: startedIn(move.posed, intact.posed).map((unit) =>
      unitName(grid, generators.row[unit]),
    ),
    screened: screened.length,
    rounds: search.rounds,
  };
}

/** A cut's part of the whole goes by its multiplier times the excess that it had before, and a start's by the MW that it forces. */
function bindingPairs(
  intact: Move,
  screen: MoveScreen,
  { cuts, attempts }: Search,
  movedMw: number,
  cost: number | null,
): BindingPair[] {
  const before = withControlRows(intact.network, intact.rows, intact.solution);
  const { pmin } = screen.move.network.generators;
  const parts = [
    ...cuts
      .filter(binds)
      .map((cut) => ({ cut, worth: cut.price * Math.max(excessAt(cut, before), cut.margin) })),
    ...attempts.map(({ cut, units }) => ({
      cut,
      worth: units.reduce((sum, unit) => sum + 2 * Math.abs(pmin[unit]), cut.margin),
    })),
  ];
  const worthOf = (own: typeof parts): number => own.reduce((sum, { worth }) => sum + worth, 0);
  return [...Map.groupBy(parts, ({ cut }) => `${cut.outage} ${keyOf(cut.quantity)}`).values()]
    .sort((a, b) => worthOf(b) - worthOf(a))
    .flatMap((own) => {
      const [{ cut }] = own;
      const share = worthOf(own) / worthOf(parts);
      return screen.screen([cut.outage]).map(({ result: { outage, name } }) => ({
        ...{ outage, name, limit: namedLimit(screen, cut.quantity) },
        ...{ movedMw: share * movedMw, cost: cost === null ? null : share * cost },
      }));
    });
}

function namedLimit({ point }: MoveScreen, { kind, index, sign, bound }: Quantity): NamedLimit {
  return kind === 'support'
    ? COLLAPSE
    : limitOf(point.violationOf({ kind, index, value: bound + sign, limit: bound }));
}

const limitOf = ({ kind, id, name }: LimitViolation): NamedLimit => ({ kind, id, name });

function unsecuredOf(screen: MoveScreen, { outage, result, breaches }: Screened, remark: string): Unsecured {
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
    cause: [...cause, remark].filter(Boolean).join('; '),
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
