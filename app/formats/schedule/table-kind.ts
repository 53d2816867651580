import type { TableKind } from './reading.ts';

/** The first that fits is taken. A production-cost tool also exports tables that are no input here. */
const KINDS_BY_NAME: [TableKind | undefined, RegExp][] = [
  [undefined, /cost|price|lmp|revenue|emission|reserve|curtail|shadow|summary/],
  ['names', /names|mapping|name.?map|alias/],
  ['outages', /outage|mainten/],
  ['commitment', /commit|status|on.?off/],
  ['flows', /(?<!in)flow|-p0\b|line.detail/],
  ['available', /avail|p_max|capacity.?factor|variability|forecast(?!.*load)/],
  ['dispatch', /dispatch|generation|output|pump|charg|(?:thermal|renewables).detail|^power\b/],
  ['loads', /(?<!down|up)load|demand|bus.detail/],
  ['available', /wind|solar|pv|hydro|renew|inflow/],
  ['dispatch', /schedule|gen|unit|thermal/],
];

/** What a file's name says that it holds, if it says so. */
export function tableKindOf(fileName: string): TableKind | undefined {
  // A production cost model's name does not make its tables costs.
  const name = fileName.toLowerCase().replace(/production.?cost/, '');
  return KINDS_BY_NAME.find(([, pattern]) => pattern.test(name))?.[0];
}
