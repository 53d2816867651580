// The values of one kind of table by element and hour of the study, however many files hold them.
import { InputError } from '../../base/errors.ts';
import type { HourLabel } from '../../schedule/schedule.ts';
import { quote } from '../bytes/text.ts';
import type { Alignment } from './align.ts';
import type { TableContext } from './context.ts';
import type { Match } from './matching.ts';
import type { Quantity, Series } from './series.ts';

export interface Feed<Target> {
  target: Target;
  quantity: Quantity;
  /** NaN where no file has one. */
  value(hour: number): number;
  /** How the table writes a value that it lacks, unless it leaves the cell empty. */
  absentAs?: string;
  /** Its table is long, so it has no row for an hour in which it is off. */
  isSparse: boolean;
}

export interface AlignedTable<Target> {
  context: TableContext;
  matches: Match<Series, Target>[];
  alignment: Alignment;
}

/** Targets are the same if their keys are: a name where they have one, and otherwise all that they say. */
export const keyOf = (target: unknown): string =>
  (target as { name?: string }).name ?? JSON.stringify(target);

/** The series of one file for an element are its parts, and add up. Two files that give it in one hour must agree. */
export function feedsOf<Target>(tables: AlignedTable<Target>[], hours: HourLabel[]): Feed<Target>[] {
  const all = tables.flatMap((table) => table.matches.map((match) => ({ ...match, table })));
  const groups = Map.groupBy(all, ({ item, target }) => `${item.quantity} ${keyOf(target)}`);
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    const byFile = [...Map.groupBy(group, ({ table }) => table)];
    const feedOf = ({ item, target, table }: typeof first, value: Feed<Target>['value']): Feed<Target> => ({
      ...{ target, value, quantity: item.quantity, absentAs: item.absentAs },
      isSparse: table.context.report.layout === 'long',
    });
    if (byFile.length === 1)
      return group.map((part) => feedOf(part, (hour) => part.table.alignment.value(part.item, hour)));
    const givenIn = (hour: number) =>
      byFile.flatMap(([{ context, alignment }, parts]) => {
        const values = parts
          .map(({ item }) => alignment.value(item, hour))
          .filter((value) => !Number.isNaN(value));
        return values.length > 0 ? { context, value: values.reduce((sum, value) => sum + value) } : [];
      });
    hours.forEach(({ id }, hour) => {
      const [one, ...others] = givenIn(hour);
      const other = others.find(({ value }) => value !== one.value);
      if (other)
        throw new InputError(
          `${quote(first.item.element.text)} is ${other.value} in hour ${id}, but ${one.value} in ${one.context.report.file}`,
          other.context.place(),
        );
    });
    return feedOf(first, (hour) => givenIn(hour)[0]?.value ?? NaN);
  });
}
