// Pairs a table's names with the case's elements, through the map of names, and reports what is left over.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { unitName } from '../../grid/names.ts';
import { quote } from '../bytes/text.ts';
import { cellText, type InputFile } from '../tables/table.ts';
import { openTable, type TableContext } from './context.ts';
import { nameKey, type UnitFinder } from './elements.ts';
import { isTotal } from './headings.ts';
import { AmbiguityError } from './reading.ts';
import type { ElementName, Series } from './series.ts';

const SUGGESTIONS = 3;
/** Each suggestion is a search of all the case's names. */
const SUGGESTED_AT_MOST = 300;
const EXPLAINED_AT_MOST = 5;

/** Adds a file's pairs to the map. A header or title is one more pair, which nothing looks up. */
export async function readNameMap(context: TableContext, file: InputFile): Promise<void> {
  const table = await openTable(context, file, ({ head }) => head.some(({ cells }) => cells.length > 1));
  const first = Math.min(...table.head.map(({ cells }) => cells.findIndex((cell) => cellText(cell) !== '')));
  context.report.layout = 'list';
  for (const { cells, line } of table.rows) {
    const [name, element] = [cellText(cells[first]), cellText(cells[first + 1])];
    if (name === '' || element === '') continue;
    const [earlier, target] = [
      context.names.get(nameKey(name)),
      /^ignored?$/i.test(element) ? null : element,
    ];
    if (earlier !== undefined && nameKey(earlier ?? '') !== nameKey(target ?? ''))
      throw new InputError(
        `${quote(name)} is paired with both ${quote(earlier ?? 'ignore')} and ${quote(element)}`,
        context.place(line),
      );
    context.names.set(nameKey(name), target);
  }
  if (context.names.size === 0)
    throw new InputError(
      "the table needs two columns: a name in the tables, and the case's",
      context.place(),
    );
}

/** The element under the case's name for it, or null if it is to be left out. */
export function renamed({ names }: TableContext, element: ElementName): ElementName | null {
  const name = names.get(nameKey(element.text));
  return name === undefined ? element : name === null ? null : { text: name, name };
}

export interface Matcher<Target> {
  /** Such as `unit` and `units`. */
  nouns: [string, string];
  /** Everything that the name could mean. */
  find(element: ElementName): Target[];
  nameOf(target: Target): string;
  /** The names to suggest. */
  choices(): string[];
}

export interface Match<Item, Target> {
  item: Item;
  target: Target;
}

/** Fills the report's lists. Totals are set aside, and what matches nothing or several things goes to `unmatched`. */
export function matchNames<Item extends { element: ElementName }, Target>(
  context: TableContext,
  items: Item[],
  matcher: Matcher<Target>,
): Match<Item, Target>[] {
  const { report } = context;
  report.elements = matcher.nouns[1];
  const seen = new Set<string>();
  const unknown: [string, string][] = [];
  const matches = items.flatMap((item) => {
    const { text } = item.element;
    const isNew = seen.size < seen.add(JSON.stringify(item.element)).size;
    const element = renamed(context, item.element);
    const found = element ? matcher.find(element) : [];
    if (found.length === 1) {
      if (isNew) report.matched.push({ name: text, element: matcher.nameOf(found[0]) });
      return [{ item, target: found[0] }];
    }
    if (!isNew) return [];
    if (!element || (isTotal(text) && element === item.element)) report.ignored.push(text);
    else if (found.length > 1)
      report.unmatched.push({ name: text, suggestions: found.map(matcher.nameOf), ambiguous: true });
    else unknown.push([text, element.text]);
    return [];
  });
  if (unknown.length === 0) return matches;
  const taken = new Set(report.matched.map(({ element }) => element));
  const choices = matcher.choices().map((name) => ({ name, key: nameKey(name), isTaken: taken.has(name) }));
  unknown.forEach(([name, sought], index) =>
    report.unmatched.push({
      name,
      suggestions: index < SUGGESTED_AT_MOST ? nearest(nameKey(sought), choices) : [],
    }),
  );
  return matches;
}

/** A name that the table already has is a less likely meaning, by one edit. */
function nearest(key: string, choices: { name: string; key: string; isTaken: boolean }[]): string[] {
  const number = /\d+/.exec(key)?.[0];
  return choices
    .map((choice) => {
      const isElsewhere = number !== undefined && !choice.key.split(' ').includes(number);
      return {
        ...choice,
        distance: editDistance(key, choice.key) + Number(choice.isTaken) + Number(isElsewhere),
      };
    })
    .sort((first, second) => first.distance - second.distance)
    .slice(0, SUGGESTIONS)
    .map(({ name }) => name);
}

function editDistance(first: string, second: string): number {
  const row = Int32Array.from({ length: second.length + 1 }, (_, at) => at);
  for (let i = 1; i <= Math.min(first.length, 80); i++) {
    let diagonal = row[0]++;
    for (let j = 1; j <= second.length; j++) {
      const best = Math.min(row[j] + 1, row[j - 1] + 1, diagonal + Number(first[i - 1] !== second[j - 1]));
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row[second.length];
}

export function refuseUnmatched(
  context: TableContext,
  noun: string,
  items: { element: ElementName; line: number }[],
): void {
  const { unmatched } = context.report;
  if (unmatched.length === 0) return;
  const explained = unmatched.slice(0, EXPLAINED_AT_MOST).map(({ name, suggestions, ambiguous }) => {
    const mapped = context.names.get(nameKey(name));
    const offered =
      suggestions.length > 0
        ? ` (${ambiguous ? 'could be' : 'nearest:'} ${suggestions.slice(0, SUGGESTIONS).join(', ')})`
        : '';
    return `${quote(name)}${mapped ? `, mapped to ${quote(mapped)}` : ''}${offered}`;
  });
  const rest = unmatched.length - explained.length;
  throw new InputError(
    `no ${unmatched.some(({ ambiguous }) => ambiguous) ? 'single ' : ''}${noun} of the case is named ${explained.join('; ')}${rest > 0 ? `; and ${rest} more` : ''}. Pair names with --names, or leave one out with --ignore`,
    context.place(items.find(({ element }) => element.text === unmatched[0].name)?.line),
  );
}

/** Series that the map of names sends to one element are its parts. Any others are joined, if they agree. */
export function withoutCopies<Target>(
  context: TableContext,
  matches: Match<Series, Target>[],
  stepCount: number,
  nameOf: (target: Target) => string,
  keyOf: (target: Target) => unknown = (target) => target,
): Match<Series, Target>[] {
  const groups = Map.groupBy(matches, ({ item, target }) => `${item.quantity} ${keyOf(target)}`);
  return [...groups.values()].flatMap((group) => {
    if (group.length === 1) return group;
    const [{ item: first, target }] = group;
    const texts = group.map(({ item }) => item.element.text);
    const listed = nameSome('name', 'names', texts.map(quote));
    const keys = new Set(texts.map(nameKey));
    if (keys.size === group.length && [...keys].every((key) => context.names.has(key))) {
      context.warn(`${listed} are added up as ${nameOf(target)}`);
      return group;
    }
    let overlaps = false;
    for (const { item } of group.slice(1))
      for (let step = 0; step < stepCount; step++) {
        const [own = NaN, other = NaN] = [first.values.at(step), item.values.at(step)];
        if (Number.isNaN(other)) continue;
        overlaps ||= !Number.isNaN(own);
        if (item.measure.scale !== first.measure.scale || (own !== other && !Number.isNaN(own)))
          throw new InputError(
            `${listed} all mean ${nameOf(target)}, and their values differ`,
            context.place(item.line),
          );
        first.values.set(step, other);
      }
    if (overlaps)
      context.warn(`${nameOf(target)} comes ${group.length} times with the same values, and is read once`);
    return group.slice(0, 1);
  });
}

/** Units by any of their names. Bare numbers are rows or buses, whichever fits them all. */
export function unitMatcher(
  context: TableContext,
  finder: UnitFinder,
  elements: ElementName[],
): Matcher<number> {
  const { grid, reading } = context;
  const isBare = (element: ElementName | null): element is ElementName =>
    element !== null && !element.bus && /^\d+$/.test(element.text) && finder.find(element).length === 0;
  const bare = elements.map((element) => renamed(context, element)).filter(isBare);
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
  if (isOpen && !reading.unitsBy && bare[0].kind !== 'unit')
    throw new AmbiguityError(
      `the ${nameSome('name', 'names', numbers)} could be rows of the case's generators or their buses`,
      [
        { label: 'rows, from 1', flag: '--units-by row', reading: { unitsBy: 'row' } },
        { label: 'buses', flag: '--units-by bus', reading: { unitsBy: 'bus' } },
      ],
      context.place(),
    );
  const way = ways[reading.unitsBy ?? (asBuses > asRows ? 'bus' : 'row')];
  return {
    nouns: ['unit', 'units'],
    find: (element) => (isBare(element) ? way(Number(element.text)) : finder.find(element)),
    nameOf: (row) => unitName(grid, row),
    choices: () => grid.generators.map((_, row) => unitName(grid, row)),
  };
}
