// The words for on and off, in a commitment and in a table of outages.
import type { TableKind } from './reading.ts';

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
