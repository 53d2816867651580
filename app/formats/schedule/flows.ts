// The DC tool's flows on branches, and the schedules of DC lines.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { quote } from '../bytes/text.ts';
import type { TableContext } from './context.ts';
import { dcLinesOf, type Link, linkFinder, linkMatchedBy, linkName } from './elements.ts';
import { type Match, matchNames, withoutCopies } from './matching.ts';
import type { Series, SeriesTable } from './series.ts';

/** Flows only add to what is known, so a name that matches nothing is no error. */
export function matchFlows(context: TableContext, { series, moments }: SeriesTable): Match<Series, Link>[] {
  const { grid, report } = context;
  const nameOf = (link: Link): string => linkName(grid, link);
  const namesOf = (kind: Link['kind'], rows: unknown[]): string[] =>
    rows.map((_, row) => nameOf({ kind, row, sign: 1 }));
  const matches = matchNames(context, series, {
    nouns: ['branch', 'branches'],
    find: linkFinder(grid),
    how: (element, link) => linkMatchedBy(grid, element, link),
    nameOf,
    choices: () => [...namesOf('branch', grid.branches), ...namesOf('dc', dcLinesOf(grid))],
  });
  const share = matches.find(({ item }) => item.measure.basis === 'share')?.item;
  if (share) throw new InputError(`${quote(share.element.text)} is not in MW`, context.place(share.line));
  const unknown = report.unmatched.map(({ name }) => name);
  if (unknown.length > 0)
    context.warn(
      `${unknown.length} of its ${series.length} flows name no branch of the case, and are not used: ${nameSome('flow', 'flows', unknown)}`,
    );
  return withoutCopies(context, matches, moments.length, nameOf, ({ kind, row }) => `${kind} ${row}`);
}
