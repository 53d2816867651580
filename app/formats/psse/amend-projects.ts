// Puts projects into the records that their case was read from: new records, and new values in old ones.
import type { Branch, Case, Generator } from '../../grid/case.ts';
import { addInjection, injectionsOf } from './amend-injections.ts';
import type { Amendment, Pair } from './amendment.ts';
import type { RawRecord } from './records.ts';
import { newRecords } from './write-new.ts';

/** CZ: the resistance is given as a load loss. */
const LOSS_IN_WATTS = 3;

export function addProjects(amendment: Amendment, solved: Case): void {
  const { grid: read, file } = amendment.raw;
  const injections = injectionsOf(amendment.raw, solved);
  const sites = [
    ...solved.generators.slice(read.generators.length).map(({ bus }) => bus),
    ...solved.branches.slice(read.branches.length).flatMap(({ from, to }) => [from, to]),
    ...injections.map(({ bus }) => bus.id),
  ];
  const unnumbered = [...amendment.buses.values()].filter(({ records }) => !records[0].layout.has('ide'));
  if (unnumbered.some(({ now }) => sites.includes(now.id)))
    amendment.refuse(
      'a project connects to a star point or a split bus, for which the file has no bus number',
    );
  if (
    solved.branches
      .slice(read.branches.length)
      .some(({ tap, shift, bTo }) => bTo < 0 || (bTo > 0 && (tap !== 1 || shift !== 0)))
  )
    amendment.refuse('a new transformer has no charging there; give it as a shunt');
  for (const [section, lines] of newRecords(solved, read, file.revision))
    for (const line of lines) amendment.addLine(section, line);
  for (const injection of injections) addInjection(amendment, injection);
  for (const branch of amendment.pairs(read.branches, solved.branches)) setBranchValues(amendment, branch);
  for (const unit of amendment.pairs(read.generators, solved.generators).slice(0, file.generator.length))
    setRanges(amendment, unit);
}

function setRanges(amendment: Amendment, { read, now, records: [record] }: Pair<Generator>): void {
  for (const [field, key] of Object.entries({ pt: 'pmax', pb: 'pmin', qt: 'qmax', qb: 'qmin' } as const))
    if (now[key] !== read[key]) amendment.set(record, field, now[key], Infinity);
}

function setBranchValues(amendment: Amendment, { read, now, records: [head, winding] }: Pair<Branch>): void {
  const cannotHold = (): never =>
    amendment.refuse(
      `the record of branch ${now.from}-${now.to} cannot hold the project's values; save it as .m`,
    );
  const set = (record: RawRecord, field: string, value: number): void =>
    record.layout.has(field) ? amendment.set(record, field, value) : cannotHold();
  for (const [field, key] of Object.entries({ rate1: 'rating', rate2: 'ratingB', rate3: 'ratingC' } as const))
    if (now[key] !== read[key]) set(winding ?? head, field, now[key] ?? 0);
  if (now.bFrom !== read.bFrom || now.bTo !== read.bTo) {
    set(head, 'bpu', now.bFrom + now.bTo);
    for (const field of ['bi', 'bj']) set(head, field, 0);
  }
  if (!winding && (now.tap !== read.tap || now.shift !== read.shift)) cannotHold();
  if (now.r === read.r && now.x === read.x) return;
  if (!winding) {
    if (now.r !== read.r) set(head, 'rpu', now.r);
    return set(head, 'xpu', now.x);
  }
  if (read.windingBuses || head.number('cz', 1) === LOSS_IN_WATTS) cannotHold();
  // The record's own base and the second winding's ratio scale r and x alike.
  const [, impedances] = amendment.raw.file.transformer.find(([first]) => first === head) ?? cannotHold();
  const scale = impedances.number('x1_2') / read.x;
  set(impedances, 'r1_2', scale * now.r);
  set(impedances, 'x1_2', scale * now.x);
}
