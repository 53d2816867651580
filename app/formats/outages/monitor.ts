// PSS/E's .mon files: the branches, voltages and interfaces that a study watches.
import { InputError } from '../../base/errors.ts';
import { listOf, nameSome } from '../../base/wording.ts';
import type { Interface, Monitored } from '../../grid/interfaces.ts';
import type { Monitor } from '../../outages/scope.ts';
import { devicesIn, tiesFrom } from './branch-scope.ts';
import type { CaseFinder } from './case-finder.ts';
import { type Line, Lines, Words } from './lines.ts';
import { cannotApply, whyNot } from './list-builder.ts';
import type { Subsystems } from './subsystems.ts';

const OPENER = /^MONITOR$/;
/** p.u. A larger number is a percentage or a kV. */
const PLAUSIBLE = { voltage: 2, deviation: 0.5 };

export const isMonitor = (text: string): boolean => /^[ \t]*MONITOR[ \t]+[A-Z]/im.test(text);

/** What the files of `--monitor` give together. */
export interface Monitoring extends Monitored {
  monitor: Monitor;
}

/** The term for the MW that leave the bus numbered `first` over the one of these branches that lies there. */
export function leaving({ grid }: CaseFinder, first: number, rows: number[]): Interface['branches'][number] {
  const row =
    rows.find((own) => grid.branches[own].from === first || grid.branches[own].to === first) ?? rows[0];
  return { row, end: grid.branches[row].from === first ? 'from' : 'to', weight: 1 };
}

/** The place of the first term that an earlier one has counted already, or -1. */
export function repeatedTerm(terms: Interface['branches']): number {
  return terms.findIndex(({ row, end }, at) =>
    terms.slice(0, at).some((other) => other.row === row && other.end === end),
  );
}

/** Adds to `found`. */
export function readMonitor(
  text: string,
  file: string,
  finder: CaseFinder,
  subsystems: Subsystems,
  found: Monitoring,
): void {
  const { monitor, interfaces, notes } = found;
  const lines = new Lines(text);
  const unapplied: number[] = [];
  const attempt = (line: Line, read: (words: Words) => void): boolean => {
    const fault = whyNot(() => read(new Words(line.words)));
    if (fault === undefined) return true;
    // Without its subsystems, a file would watch nothing, and every contingency would pass.
    if (/subsystem/.test(fault) && !/not understood$/.test(fault))
      throw new InputError(fault, { file, line: line.number });
    unapplied.push(line.number);
    notes.push(`${file}, line ${line.number}, is not applied: ${fault}.`);
    return false;
  };
  const watch = (rows: number[]): void => rows.forEach((row) => (monitor.branches ??= []).push(row));

  const readVoltages = (words: Words): void => {
    const kind = words.need('RANGE', 'LIMIT', 'DEVIATION');
    const buses = [...subsystems.scopeIn(words)];
    const [first, second] = [words.number(), words.isAtEnd ? undefined : words.number()];
    words.end();
    const most = PLAUSIBLE[kind === 'DEVIATION' ? 'deviation' : 'voltage'];
    if (Math.max(Math.abs(first), second ?? 0) > most)
      cannotApply(`its limits must be in p.u., up to ${most}`);
    if (buses.length === 0) cannotApply('its scope has no bus of the case');
    if (kind === 'DEVIATION')
      (monitor.deviations ??= []).push({
        buses,
        drop: Math.abs(first),
        ...(second !== undefined && { rise: Math.abs(second) }),
      });
    else if (first > (second ?? most)) cannotApply('its lower limit is above its upper one');
    else (monitor.ranges ??= []).push({ buses, vmin: first, vmax: second ?? most });
  };

  const readInterface = (words: Words): void => {
    const { body } = lines.block(OPENER);
    const name = words.name();
    const ratings: number[] = [];
    if (words.take('RATING', 'RATINGS')) while (words.isAtNumber) ratings.push(Math.abs(words.number()));
    words.take('MW');
    words.end();
    const [normal, emergency = normal] = [ratings[0], ratings.findLast(Boolean)];
    if (!normal) return void notes.push(`The interface ${name} has no rating, so it is not judged.`);
    const branches = body.flatMap((row) => {
      const own = new Words(row.words);
      if (own.take('TIES')) {
        const ties = tiesFrom(own, finder, subsystems);
        own.end();
        return ties.map((tie) => leaving(finder, finder.grid.buses[tie.inside].id, tie.branches));
      }
      const { first, rows } = finder.branchIn(own);
      return leaving(finder, first, rows);
    });
    if (branches.length === 0) cannotApply(`the interface ${name} has no branch`);
    if (repeatedTerm(branches) >= 0) cannotApply(`the interface ${name} has a branch twice`);
    const after = emergency !== normal && { emergency: { minMw: -emergency, maxMw: emergency } };
    interfaces.push({ name, branches, minMw: -normal, maxMw: normal, ...after });
    notes.push(
      'The rating of an interface is taken to hold in both directions, with each MW measured at the bus named first.',
    );
    if (after)
      notes.push(
        'Of several ratings of an interface, the first holds in the intact grid and the last after a contingency.',
      );
  };

  const readStatement = (words: Words): void => {
    words.take('MONITOR');
    if (words.take('VOLTAGE')) return readVoltages(words);
    if (words.take('INTERFACE')) return readInterface(words);
    const areTies = words.need('BRANCHES', 'BRANCH', 'LINES', 'LINE', 'TIES', 'TIE').startsWith('TIE');
    if (words.isAtEnd && !areTies) {
      for (const row of lines.block(OPENER).body) attempt(row, (own) => watch(finder.branchIn(own).rows));
      return;
    }
    const devices = (areTies ? tiesFrom : devicesIn)(words, finder, subsystems);
    words.end();
    monitor.branches ??= [];
    watch(devices.flatMap(({ branches }) => branches));
  };

  for (let line = lines.next(); line; line = lines.next()) {
    if (['END', 'BUSNAMES', 'BUSNUMBERS'].includes(line.keyword) || attempt(line, readStatement)) continue;
    // The rows of a block that is not understood belong to it.
    while (lines.ahead && !OPENER.test(lines.ahead.keyword)) lines.next();
  }
  if (monitor.branches?.length === 0)
    throw new InputError('its statements find no branch of the case to monitor', { file });
  if (unapplied.length > 0)
    found.unapplied.push(`limits in ${nameSome('line', 'lines', unapplied)} of ${file}`);
}

/** The reading that is taken of a file which leaves a kind of element out. */
export function unmentionedNote({ branches, ranges, deviations }: Monitor): string[] {
  if (!branches && !ranges && !deviations) return [];
  const unmentioned = [!branches && 'branch', !ranges && 'voltage range'].filter((kind) => kind !== false);
  return unmentioned.length > 0
    ? [
        `The monitor file names no ${listOf(unmentioned).replace(' and ', ' and no ')}, so the case's own limits of that kind are monitored.`,
      ]
    : [];
}
