// Matches a table's names with the case's generators, and checks each guess against the table's MW.
import { InputError } from '../../base/errors.ts';
import { quantile } from '../../base/vectors.ts';
import { countOf, listOf, nameSome } from '../../base/wording.ts';
import { unitName } from '../../grid/names.ts';
import { quote } from '../bytes/text.ts';
import { nameKey } from '../../grid/element-lookup.ts';
import type { TableContext } from './context.ts';
import { type UnitFinder, unitFinder } from './elements.ts';
import { isTotal } from './headings.ts';
import { type Match, type Matcher, matchNames, refuseUnmatched, withoutCopies } from './matching.ts';
import { pairOf, renamed } from './name-map.ts';
import { AmbiguityError } from './reading.ts';
import { type ElementName, type Series, type SeriesTable, valuesOf } from './series.ts';
import { exceeds, fits, type Output, rankBySize, SUGGESTIONS } from './suggestions.ts';

/** The rows of the generators that one name stands for. Only the user's pairs make that more than one. */
export type Plant = number[];

/** Generators by any of their names. Bare numbers are rows or buses, whichever fits them all. */
export function unitMatcher(
  context: TableContext,
  finder: UnitFinder,
  elements: ElementName[],
  outputOf: (name: string) => Output | undefined = () => undefined,
): Matcher<Plant> {
  const { grid, reading } = context;
  const isBare = (element: ElementName): boolean =>
    !element.bus && /^\d+$/.test(element.text) && finder.find(element).length === 0;
  const bare = elements.flatMap((element) => renamed(context, element)).filter(isBare);
  const numbers = [...new Set(bare.map(({ text }) => Number(text)))];
  const ways = {
    row: (number: number) => (grid.generators[number - 1] ? [number - 1] : []),
    bus: finder.atBus,
  };
  const [asRows, asBuses] = [ways.row, ways.bus].map(
    (way) => numbers.filter((number) => way(number).length === 1).length,
  );
  const isOpen =
    asRows === numbers.length &&
    asBuses === numbers.length &&
    numbers.some((number) => ways.bus(number)[0] !== number - 1);
  const isTooLargeForRow = ({ text }: ElementName): boolean =>
    exceeds(outputOf(text)?.most ?? 0, grid.generators[Number(text) - 1]);
  if (isOpen && !reading.unitsBy && (bare[0].kind !== 'unit' || bare.some(isTooLargeForRow)))
    throw new AmbiguityError(
      `the ${nameSome('name', 'names', numbers)} could be rows of the case's generators or their buses`,
      [
        { label: 'rows, from 1', flag: '--units-by row', reading: { unitsBy: 'row' } },
        { label: 'buses', flag: '--units-by bus', reading: { unitsBy: 'bus' } },
      ],
      context.place(),
    );
  const way = reading.unitsBy ?? (asBuses > asRows ? 'bus' : 'row');
  return {
    nouns: ['generator', 'generators'],
    find: (element) =>
      (isBare(element) ? ways[way](Number(element.text)) : finder.find(element)).map((row) => [row]),
    how: (element) => (isBare(element) ? way : finder.how(element)),
    join: (plants) => [...new Set(plants.flat())],
    nameOf: (rows) => listOf(rows.map((row) => unitName(grid, row))),
    choices: () => grid.generators.map((_, row) => unitName(grid, row)),
  };
}

/** `attempt` keeps an error for later, so that the rest is still read for the preview's plot. */
export function matchUnits(
  context: TableContext,
  table: SeriesTable,
  attempt: (step: () => void) => void,
): Match<Series, Plant>[] {
  const { grid, kind, report, reading } = context;
  const { series, moments } = table;
  const finder = unitFinder(grid);
  const outputOf = outputsOf(context, table);
  const matcher = unitMatcher(
    context,
    finder,
    series.map(({ element }) => element),
    outputOf,
  );
  let open = kind === 'dispatch' ? openNames(context, series, finder, matcher, outputOf) : [];
  if (reading.pairBy === 'size') open = pairBySize(context, open);
  const matches = matchNames(context, series, matcher);
  const byName = new Map(open.map((own) => [own.name, own]));
  for (const entry of [...report.matched, ...report.unmatched]) {
    const { ranked = [], contradiction } = byName.get(entry.name) ?? {};
    if (ranked.length > 0) entry.suggestions = ranked.slice(0, SUGGESTIONS).map((row) => unitName(grid, row));
    if (ranked.length > 0 && 'doubt' in entry) entry.doubt = contradiction ? 'contradicted' : 'guess';
  }
  attempt(() => {
    const canPair = reading.pairBy !== 'size' && open.some(({ isSettled }) => isSettled);
    refuseUnmatched(context, 'generator', series, canPair ? ' or --pair-by size' : '');
    if (matches.length === 0) throw new InputError('the table names no generator', context.place());
  });
  attempt(() => refuseContradictions(context, open));
  const share = kind === 'dispatch' && series.find(({ measure }) => measure.basis === 'share');
  if (share) throw new InputError(`${quote(share.element.text)} is not in MW`, context.place(share.line));
  const byPosition = report.matched.find(({ how }) => how === 'position');
  if (byPosition)
    context.warn(
      `the case has no machine ids, so its generators are counted in order at each bus: ${quote(byPosition.name)} is ${byPosition.element}`,
    );
  const plant = matches.find(({ target }) => target.length > 1);
  if (plant && kind === 'dispatch')
    context.warn(
      `the MW of a plant are shared by Pmax among its generators: ${quote(plant.item.element.text)} is ${matcher.nameOf(plant.target)}`,
    );
  return withoutCopies(context, matches, moments.length, matcher.nameOf);
}

/** Worked out only for the names that are in doubt. */
function outputsOf({ kind }: TableContext, table: SeriesTable): (name: string) => Output | undefined {
  const named = table.series.filter(({ quantity }) => kind === 'dispatch' && quantity === 'value');
  const byName = new Map(named.map((series) => [series.element.text, series]));
  return (name) => {
    const series = byName.get(name);
    if (!series) return undefined;
    const running = valuesOf(series, table).filter((mw) => mw > 0);
    const [least, low, typical, most] = [0, 0.1, 0.5, 1].map((share) =>
      running.length > 0 ? quantile(running, share) : 0,
    );
    return { least, low, typical, most };
  };
}

/** A name that tells its bus, but not for certain which generator there it is. */
interface OpenName {
  name: string;
  ranked: number[];
  /** The first of them fits its MW, and is no other name's first. */
  isSettled: boolean;
  contradiction?: string;
}

/** Those that match nothing, and all that go by position or id at a bus where the MW contradict one of them. */
function openNames(
  context: TableContext,
  series: Series[],
  finder: UnitFinder,
  matcher: Matcher<Plant>,
  outputOf: (name: string) => Output | undefined,
): OpenName[] {
  const { grid, reading, reports, kind } = context;
  const { generators } = grid;
  const elements = new Map(series.map(({ element }) => [element.text, element]));
  const names = [...elements].map(([name, element]) => {
    const found = renamed(context, element).map((own) => matcher.find(own).flat());
    const rows = found.filter(({ length }) => length === 1).flat();
    const how =
      pairOf(context, name) || isTotal(name)
        ? 'paired'
        : rows.length > 0
          ? matcher.how(element, rows)
          : undefined;
    return { name, rows, how, bus: rows.length > 0 ? generators[rows[0]].bus : finder.busIn(element) };
  });
  const elsewhere = new Set(
    reports.flatMap((other) => (other.kind === kind ? other.matched : [])).map(({ element }) => element),
  );
  const uncertain = names.filter(
    ({ how, bus }) => (!how || how === 'position' || how === 'id') && !Number.isNaN(bus),
  );
  return [...Map.groupBy(uncertain, ({ bus }) => bus)].flatMap(([bus, own]) => {
    const atBus = finder.atBus(bus);
    if (atBus.length === 1 && own.every(({ how }) => how)) return [];
    const here = own.map((entry) => ({
      ...entry,
      output: outputOf(entry.name) ?? { least: 0, low: 0, typical: 0, most: 0 },
    }));
    const rank = (open: typeof here): OpenName[] => {
      const taken = new Set(
        names.flatMap(({ name, rows }) => (open.some((other) => other.name === name) ? [] : rows)),
      );
      const free = atBus.filter((row) => !taken.has(row) && !elsewhere.has(unitName(grid, row)));
      const firsts = new Set<number>();
      return [...rankBySize(grid, open, { atBus, free })].map(([name, ranked]) => {
        const { output, rows } = open.find((entry) => entry.name === name) as (typeof here)[0];
        const isSettled =
          ranked.length > 0 &&
          firsts.size < firsts.add(ranked[0]).size &&
          !exceeds(output.most, generators[ranked[0]]);
        if (rows.length === 0 || fits(output, generators[rows[0]])) return { name, ranked, isSettled };
        const { pmin, pmax } = generators[rows[0]];
        const contradiction = `${quote(name)} gives ${Math.round(output.low)} to ${Math.round(output.most)} MW, but ${unitName(grid, rows[0])} runs from ${Math.round(pmin)} to ${Math.round(pmax)} MW`;
        return { name, ranked, isSettled, contradiction };
      });
    };
    const afresh = rank(here);
    // A machine id is the case's own, so it is doubted only if it fails in most hours and other pairs would all do.
    const isContradicted = here.some(({ how, rows: [row], output }) =>
      how === 'position'
        ? !fits(output, generators[row]) && atBus.some((other) => fits(output, generators[other]))
        : how === 'id' &&
          exceeds(output.typical, generators[row]) &&
          afresh.every(({ isSettled }) => isSettled),
    );
    return isContradicted && reading.pairBy !== 'position' ? afresh : rank(here.filter(({ how }) => !how));
  });
}

/** The pairs hold for the other tables too. Gives the names that stay open. */
function pairBySize(context: TableContext, open: OpenName[]): OpenName[] {
  const pairs = open
    .filter(({ isSettled }) => isSettled)
    .map(({ name, ranked }) => [name, unitName(context.grid, ranked[0])]);
  for (const [name, element] of pairs) context.names.set(nameKey(name), { targets: [element], bySize: true });
  if (pairs.length > 0)
    context.warn(
      `paired by bus and size: ${nameSome(
        'name',
        'names',
        pairs.map(([name, element]) => `${quote(name)} with ${element}`),
      )}`,
    );
  return open.filter(({ isSettled }) => !isSettled);
}

function refuseContradictions(context: TableContext, open: OpenName[]): void {
  const contradictions = open.flatMap(({ contradiction }) => contradiction ?? []);
  if (contradictions.length === 0) return;
  const options = [
    {
      label: 'pair the names at those buses by their MW',
      flag: '--pair-by size',
      reading: { pairBy: 'size' as const },
    },
    { label: 'keep them as they are', flag: '--pair-by position', reading: { pairBy: 'position' as const } },
  ];
  throw new AmbiguityError(
    `the MW contradict ${countOf(contradictions.length, 'name')} matched by bus and number: ${contradictions.slice(0, 3).join('; ')}. Pair them with --names`,
    options.filter(({ reading }) => reading.pairBy !== context.reading.pairBy),
    context.place(),
  );
}
