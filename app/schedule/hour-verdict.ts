// An hour's verdict in words.
import { listOf, nameSome } from '../base/wording.ts';
import { amountText } from './causes.ts';
import type { HourResult, SetpointMove } from './results.ts';

/** What a settled hour shows, before it is worded. */
export type HourFigures = Omit<HourResult, 'verdict' | 'before' | 'beforeCount' | 'iterations' | 'seconds'>;

const CAUSES_IN_VERDICT = 3;
/** Of the load, moved beyond the losses. */
const LARGE_REDISPATCH = 0.05;

export function verdictOn(hour: HourFigures, unapplied: string[]): string {
  const {
    status,
    wouldStart,
    causes,
    movedMw,
    lossesMw,
    keptOn = [],
    rampLimited = [],
    setpointMoves = [],
  } = hour;
  const started = hour.started.filter((name) => !keptOn.includes(name));
  const after = started.length > 0 ? ` after starting ${listOf(started)}` : '';
  const caveat = [
    keptOn.length > 0 && ` Kept on for a minimum time: ${listOf(keptOn)}.`,
    rampLimited.length > 0 && ` At a ramp limit: ${listOf(rampLimited)}.`,
    hour.outsideRange.length > 0 &&
      ` Outside the case's range of MW, as scheduled: ${nameSome('unit', 'units', hour.outsideRange)}.`,
    unapplied.length > 0 && ` Not checked: ${listOf(unapplied)}.`,
  ]
    .filter(Boolean)
    .join('');
  if (status === 'feasible') {
    const redispatch = causes.find(({ kind }) => kind === 'congestion' || kind === 'voltage');
    const isLarge = (movedMw ?? 0) - (lossesMw ?? 0) - (hour.shuntMw ?? 0) > LARGE_REDISPATCH * hour.loadMw;
    const large = isLarge ? ` That is a large move.${redispatch ? ` ${redispatch.title}.` : ''}` : '';
    return `Feasible${after}: ${amountText(movedMw ?? 0)} MW moved, with ${amountText(lossesMw ?? 0)} MW of losses.${large}${setpointText(setpointMoves)}${caveat}`;
  }
  const open = causes.filter((cause) => !cause.resolved).map((cause) => cause.description);
  const parts = open.slice(0, CAUSES_IN_VERDICT);
  if (open.length > parts.length) parts.push(`and ${open.length - parts.length} more`);
  if (wouldStart.length > 0) parts.push(`starting ${listOf(wouldStart)} would do`);
  return `Not feasible${after && `, even${after}`}: ${parts.join('; ')}.${caveat}`;
}

function setpointText(moves: SetpointMove[]): string {
  if (moves.length === 0) return '';
  const [{ bus, fromPu, toPu }] = moves;
  const largest = `at bus ${bus}, from ${fromPu.toFixed(4)} to ${toPu.toFixed(4)} p.u.`;
  return moves.length === 1
    ? ` One voltage setpoint moves: ${largest}`
    : ` ${moves.length} voltage setpoints move, the furthest ${largest}`;
}
