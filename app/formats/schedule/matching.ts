// Pairs a table's names with the case's elements, through the map of names, and reports what is left over.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { quote } from '../bytes/text.ts';
import { nameKey } from '../../grid/element-lookup.ts';
import type { TableContext } from './context.ts';
import { isTotal } from './headings.ts';
import { pairOf, renamed, unusedPairs } from './name-map.ts';
import type { MatchedBy } from './reading.ts';
import type { ElementName, Series } from './series.ts';
import { nearest, SUGGESTIONS } from './suggestions.ts';

/** Each suggestion is a search of all the case's names. */
const SUGGESTED_AT_MOST = 300;
const EXPLAINED_AT_MOST = 5;

export interface Matcher<Target> {
  /** Such as `generator` and `generators`. */
  nouns: [string, string];
  /** Everything that the name could mean. */
  find(element: ElementName): Target[];
  how(element: ElementName, target: Target): MatchedBy;
  /** Makes one of the several that a name is paired with, where that has a meaning. */
  join?(targets: Target[]): Target;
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
    const elements = renamed(context, item.element);
    const each = elements.map((element) => matcher.find(element));
    const failed = each.findIndex(({ length }) => length !== 1);
    const found =
      failed >= 0
        ? each[failed]
        : each.length > 1 && matcher.join
          ? [matcher.join(each.flat())]
          : each.flat();
    const pair = pairOf(context, text);
    if (found.length === 1) {
      const how = pair ? (pair.bySize ? 'size' : 'paired') : matcher.how(item.element, found[0]);
      const doubt = how === 'position' || how === 'size' ? 'guess' : 'none';
      if (isNew) report.matched.push({ name: text, element: matcher.nameOf(found[0]), how, doubt });
      return [{ item, target: found[0] }];
    }
    if (!isNew) return [];
    if (pair ? elements.length === 0 : isTotal(text)) setAside(context, text);
    else if (found.length > 1)
      report.unmatched.push({ name: text, suggestions: found.map(matcher.nameOf), ambiguous: true });
    else unknown.push([text, elements[failed].text]);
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

/** A name that is not read will be named, unless the user left it out. */
export function setAside(context: TableContext, name: string): void {
  context.report.ignored.push(name);
  if (pairOf(context, name)?.targets.length !== 0) context.usage.meet('name', name);
}

export function refuseUnmatched(
  context: TableContext,
  noun: string,
  items: { element: ElementName; line: number }[],
  advice = '',
): void {
  const { unmatched } = context.report;
  if (unmatched.length === 0) return;
  const explained = unmatched.slice(0, EXPLAINED_AT_MOST).map(({ name, suggestions, ambiguous }) => {
    const mapped = pairOf(context, name)?.targets.map(quote).join(' and ');
    const offered =
      suggestions.length > 0
        ? ` (${ambiguous ? 'could be' : 'nearest:'} ${suggestions.slice(0, SUGGESTIONS).join(', ')})`
        : '';
    return `${quote(name)}${mapped ? `, mapped to ${mapped}` : ''}${offered}`;
  });
  const rest = unmatched.length - explained.length;
  throw new InputError(
    `no ${unmatched.some(({ ambiguous }) => ambiguous) ? 'single ' : ''}${noun} of the case is named ${explained.join('; ')}${rest > 0 ? `; and ${rest} more` : ''}. ${
      unusedPairs(
        context,
        unmatched.map(({ name }) => name),
      ) ?? `Pair names with --names${advice}, or leave one out with --ignore`
    }`,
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
