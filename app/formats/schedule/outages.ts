// Branches and units that are out: by hour, from one time to another, or throughout.
import { InputError } from '../../base/errors.ts';
import { listOf } from '../../base/wording.ts';
import { unitName } from '../../grid/names.ts';
import { quote } from '../bytes/text.ts';
import type { InputFile, OpenTable } from '../tables/table.ts';
import { align } from './align.ts';
import { openTable, type TableContext } from './context.ts';
import { dcLinesOf, type Link, linkFinder, linkMatchedBy, linkName, unitFinder } from './elements.ts';
import { findLayout } from './layout.ts';
import { type Matcher, matchNames, refuseUnmatched } from './matching.ts';
import { pairOf } from './name-map.ts';
import { findSpans, isStart } from './outage-columns.ts';
import { type OutageEntry, readSpans } from './outage-spans.ts';
import { readSeries } from './read-series.ts';
import { dayOf, readTimeAxis, type Surroundings, type TimeAxis } from './time-axis.ts';
import { unitMatcher } from './unit-names.ts';

export interface HourOutages {
  branchesOut: number[];
  unitsOut: number[];
}

type Part = Link | { kind: 'unit'; row: number };

export function readOutages(
  context: TableContext,
  file: InputFile,
  study: TimeAxis,
  around: Surroundings,
): (hour: number) => HourOutages {
  const { grid } = context;
  const [units, findLink] = [unitFinder(grid), linkFinder(grid)];
  const isElement = (text: string): boolean =>
    pairOf(context, text) !== undefined ||
    units.find({ text, name: text }).length + findLink({ text }).length > 0;
  const table = openTable(context, file, ({ head }) =>
    Boolean(findSpans(head) ?? findLayout(head, isElement)),
  );
  const spans = findSpans(table.head);
  const entries = spans
    ? readSpans(context, table, spans, study, around)
    : readByHour(context, table, isElement, study, around);

  const unit = unitMatcher(
    context,
    units,
    entries.map(({ element }) => element).filter(({ kind }) => kind === 'unit'),
  );
  const matcher: Matcher<Part[]> = {
    nouns: ['branch or generator', 'branches and generators'],
    find(element) {
      const isUnit = element.kind === 'unit' || element.kind === 'bus';
      const mayBeUnit = element.kind !== 'branch' && (isUnit || !/^\d+$/.test(element.text));
      const asUnits = (mayBeUnit ? unit.find(element) : []).map(([row]): Part => ({ kind: 'unit', row }));
      return (isUnit && asUnits.length > 0 ? asUnits : [...findLink(element), ...asUnits]).map((part) => [
        part,
      ]);
    },
    how: (element, [part]) =>
      part.kind === 'unit' ? unit.how(element, [part.row]) : linkMatchedBy(grid, element, part),
    join: (parts) => parts.flat(),
    nameOf: (parts) =>
      listOf(parts.map((part) => (part.kind === 'unit' ? unitName(grid, part.row) : linkName(grid, part)))),
    choices: () => [
      ...unit.choices(),
      ...grid.branches.map((_, row) => linkName(grid, { kind: 'branch', row, sign: 1 })),
    ],
  };
  // A whole bus is not among the things that can be out, and its only unit must not stand in for it.
  const bus = entries.find(
    ({ element }) => (element.kind === 'bus' && !element.id) || /^bus[ _]*\d+$/i.test(element.text),
  );
  if (bus)
    throw new InputError(
      `${quote(bus.element.text)} is a bus; list its branches or units instead`,
      context.place(bus.line),
    );
  const matches = matchNames(context, entries, matcher);
  refuseUnmatched(context, matcher.nouns[0], entries);

  const lines = dcLinesOf(grid);
  const parts = matches.flatMap(({ item, target }) => target.map((part) => ({ item, ...part })));
  const outages = parts.map(({ item, kind, row }) => {
    const line =
      kind === 'dc'
        ? lines[row]
        : lines.find(({ from, to }) => kind === 'unit' && (row === from || row === to));
    const branches = kind === 'branch' && grid.branches[row].inService ? [row] : [];
    return { isOut: item.isOut, branches, units: line ? [line.from, line.to] : kind === 'unit' ? [row] : [] };
  });
  return (hour) => {
    const now = outages.filter(({ isOut }) => isOut(hour));
    return {
      branchesOut: now.flatMap(({ branches }) => branches),
      unitsOut: now.flatMap(({ units }) => units),
    };
  };
}

function readByHour(
  context: TableContext,
  table: OpenTable,
  isElement: (text: string) => boolean,
  study: TimeAxis,
  around: Surroundings,
): OutageEntry[] {
  const layout = findLayout(table.head, isElement);
  const start =
    layout?.shape === 'long' &&
    layout.times.find(({ heading }) => isStart(heading) && !/hour/i.test(heading));
  if (start)
    context.warn(`it has ${quote(start.heading)} but no end or duration, so each outage lasts one step`);
  const read = readSeries(context, table, isElement);
  const axis = readTimeAxis(context, read, around);
  // A list of a few hours says nothing of the day on which it starts, so it counts the study's own hours.
  const counted =
    !axis.dated &&
    study.dated &&
    axis.steps[0].start <= study.steps[study.steps.length - 1].start - dayOf(study.steps[0].start);
  const steps = axis.steps.map((step) => ({ ...step, start: step.start + dayOf(study.steps[0].start) }));
  if (counted) context.warn("it has no dates, so its hour 1 is taken to begin the dispatch's first day");
  const alignment = align(context, counted ? { ...axis, steps, dated: true } : axis, study);
  alignment.check();
  const entries = read.series.map((series) => ({
    ...series,
    isOut: (hour: number) => alignment.value(series, hour) > 0,
  }));
  const share = entries.reduce(
    (sum, { isOut }) => sum + study.steps.filter((_, hour) => isOut(hour)).length,
    0,
  );
  if (context.report.layout !== 'long' && share > 0.5 * entries.length * study.steps.length)
    context.warn('1 is read as out of service, which has its elements out for most of the time');
  return entries;
}
