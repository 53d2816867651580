// What the headings and words of a schedule's tables mean, however they are spelled.
import { bySpelling, KEY_SPELLINGS } from '../tables/vocabulary.ts';
import type { Cell } from '../tables/table.ts';
import { fullYear, isSerialDate, type Moment, monthNumber, parseMoment, serialMoment } from './moments.ts';
import type { TableKind } from './reading.ts';
import type { Measure } from './series.ts';

const TIME_SPELLINGS = {
  date: 'date datetime timestamp dateandtime datehour datum fecha dt oprdt',
  time: 'time t snapshot snapshots scenario timestep step timeofday clock utc zeit',
  year: 'year yr',
  month: 'month mo',
  day: 'day dayofmonth dayofyear',
  hour: 'hour hours hr h he hb hourofday hourofyear hoy',
  period: 'period interval periodofday timeperiod',
  minute: 'minute min minutes',
  repeat: 'dst dstflag repeatedhour repeatedhourflag',
};
const OTHER_SPELLINGS = {
  status:
    'status state on onoff online commitment commit committed unitstate inservice running unitsgenerating',
  reactive: 'q qd mvar qload reactive reactiveload reactivepower',
  property: 'property variable attribute metric propertyname',
  type: 'type kind class elementtype collection',
  measure: 'units uom',
  note: `index unnamed no row fuel fueltype unittype category technology owner parent parentname comment comments note
    notes remark remarks description reason weekday dayofweek dow week season band sample model timeslice phase timezone tz pmax pmin capacity kv`,
};

export type TimeRole = keyof typeof TIME_SPELLINGS;
export type KeyRole = keyof typeof KEY_SPELLINGS;
export type Role = TimeRole | KeyRole | keyof typeof OTHER_SPELLINGS;

const ROLES = bySpelling<Role>({
  ...TIME_SPELLINGS,
  ...KEY_SPELLINGS,
  ...OTHER_SPELLINGS,
  note: OTHER_SPELLINGS.note.replace(/\s+/g, ' '),
});
export const isTimeRole = (role?: Role): role is TimeRole => role !== undefined && role in TIME_SPELLINGS;
export const isKeyRole = (role?: Role): role is KeyRole => role !== undefined && role in KEY_SPELLINGS;

/** What each kind of table calls its values, or the sheet that holds them. */
export const VALUE_WORDS: Record<TableKind, RegExp> = {
  dispatch: /^(?:net |active )?(?:dispatch|generation|output|gen|pg|pgen|production|schedule|power)\b/,
  commitment: /commit|status|^on\b|^units generating|^uc$/,
  loads: /load|demand|^pd$/,
  available: /avail|forecast|rating|potential|^p ?max|^max|renewable/,
  flows: /flow|^pf$|^p0$/,
  outages: /^out|outage/,
  names: /name|map/,
};

/** What a store draws, where a table gives that apart from what it generates. */
export const CHARGING_WORDS =
  /^(?:(?:storage|battery|units?) )?(?:pump(?:ing|ed)?|charg(?:e|ing))(?: (?:load|power|demand))?$|^p store$/;

const QUALIFIERS =
  /^(?:ending|end|ended|beginning|begin|start|starting|local|utc|gmt|[ecmp][sdp]t|cet|delivery|operating|opr|oper|trading|trade|market|settlement|name|number|num|no|id|uid|index|row|of)$/;
const MEASURE = /(?:[([]\s*(?:in )?|[\s_,]|^)([kmg]wh?|[km]var|p\.?u\.?|%)\s*[)\]]?\s*$/i;
const TOTAL = /^(?:totals?|subtotal|sum)$/;
const STATISTIC = /^(?:system|all|average|avg|mean|max|maximum|min|minimum|peak)$/;
const OF_WHAT = /^(?:daily|day|hourly|load|demand|generation|units|areas|mwh?)$/;

/** Lower-case words and numbers. `HourEnding` is two words. */
export const headingWords = (cell: Cell): string[] =>
  String(cell)
    .normalize('NFKC')
    .replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll}|ID)/gu, ' ')
    .toLowerCase()
    .match(/\p{L}+|\d+/gu) ?? [];

export function roleOf(heading: string): Role | undefined {
  if (/^unnamed: ?\d+$|^#$/i.test(heading)) return 'note';
  if (/\bmvar\b/i.test(heading) && !/\d/.test(heading)) return 'reactive';
  const words = headingWords(heading.replace(/(?<=.)[([].*[)\]]/, ''));
  const whole = ROLES.get(words.join(''));
  // Gen (MW) holds values, where Gen holds names.
  if (isKeyRole(whole) && MEASURE.test(heading)) return undefined;
  if (whole) return whole;
  const core = words.filter((word) => !QUALIFIERS.test(word)).join('');
  if (core === '' && words.some((word) => /^(?:start|begin|end)/.test(word))) return 'time';
  const role = ROLES.get(core.replace(/(?:ending|beginning|name|number|num|id)$/, '')) ?? ROLES.get(core);
  return role ?? (/^(?:unit|gen|generator)(?:status|state)$/.test(core) ? 'status' : undefined);
}

/** Which end of its step a column of times says that it marks. */
export function markOf(heading: string): Moment['marks'] {
  const words = headingWords(heading).join(' ');
  if (/\bhe\b|end(?:ing|ed)?\b/.test(words)) return 'end';
  return /\bhb\b|begin|start/.test(words) ? 'start' : undefined;
}

/** What a cell of a time column says, or undefined if it is no such time. */
export function timePart(role: TimeRole, text: string): Moment | undefined {
  if (role === 'repeat') return /^(?:y|yes|true|1)$/i.test(text) ? { repeat: true } : {};
  if (role === 'year' || role === 'month' || role === 'minute') {
    const value = role === 'month' ? monthNumber(text) : Number(text);
    return Number.isInteger(value) ? { [role]: role === 'year' ? fullYear(value) : value } : undefined;
  }
  if (role === 'day' && /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*$/i.test(text)) return {};
  const moment = parseMoment(/^[\d.]+e[-+]\d+$/i.test(text) ? String(Number(text)) : text);
  if (moment?.hour === undefined || moment.day !== undefined) return moment;
  const { hour, ...rest } = moment;
  if ((role === 'date' || role === 'day') && isSerialDate(hour)) return serialMoment(hour);
  return role === 'day' || role === 'period' ? { ...rest, [role]: hour } : moment;
}

/** A heading without its unit of measure, and that unit. */
export function splitMeasure(heading: string): { name: string; measure?: Measure; reactive?: boolean } {
  const found = MEASURE.exec(heading);
  if (!found) return { name: heading };
  const unit = found[1].toLowerCase();
  const scale = { k: 1e-3, g: 1e3, '%': 0.01 }[unit[0]] ?? 1;
  const basis = /^[p%]/.test(unit) ? 'share' : unit.endsWith('h') ? 'energy' : 'power';
  return {
    name: heading.slice(0, found.index).trim(),
    measure: { scale, basis },
    reactive: unit.endsWith('var'),
  };
}

/** `Total`, `System (MW)`, `Wind subtotal`, `Daily average`. */
export function isTotal(text: string): boolean {
  const words = headingWords(text);
  // Peak_CT_1 is a unit, however it is misspelled.
  const rest = words.filter((word) => !OF_WHAT.test(word));
  return (
    words.some((word) => TOTAL.test(word)) || (rest.length > 0 && rest.every((word) => STATISTIC.test(word)))
  );
}

const RUNNING =
  /^(?:on|online|on-line|in|in service|up|run|running|committed|must[ -]?run|closed|available|economic)$/i;
const STOPPED =
  /^(?:off|offline|off-line|out|out of service|down|idle|stopped|shutdown|uncommitted|decommitted|open|outage|unavailable|maintenance|forced|planned)$/i;
const YES = /^(?:true|t|yes|y|x|wahr|vrai)$/i;
const NO = /^(?:false|f|no|n|falsch|faux)$/i;

export const isStateWord = (text: string): boolean =>
  [RUNNING, STOPPED, YES, NO].some((words) => words.test(text));

/** 1 for what the table is about: running or, in a table of outages, out. Undefined for any other word. */
export function stateOf(text: string, kind: TableKind): number | undefined {
  if (YES.test(text) || NO.test(text)) return Number(YES.test(text));
  if (RUNNING.test(text) || STOPPED.test(text)) return Number(RUNNING.test(text) !== (kind === 'outages'));
  return undefined;
}
