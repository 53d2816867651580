import { InputError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import type { Case } from '../../grid/case.ts';
import { buildStructure } from '../../grid/conditions.ts';
import { rowLayout } from '../../grid/rows.ts';
import { type Signature, signatureDifference, signatureOf } from '../../learn/signature.ts';
import { representatives } from '../../learn/true-solutions.ts';
import { dcStart, hourPoser } from '../../schedule/pose-hour.ts';
import { leastMove } from '../../optimise/least-move.ts';
import type { Schedule } from '../../schedule/schedule.ts';
import { type SolvedHour, solvedHour } from '../../schedule/solved-hours.ts';

/** Solved hours of one network. It changes only where the solver starts, and no rule of what may move. */
export interface ScheduleModel {
  caseName: string;
  signature: Signature;
  hours: SolvedHour[];
}

/** The representative hours are picked among this many, spread evenly over the schedule. */
const MOST_CANDIDATES = 1000;

/** Solves `count` representative hours as committed, the lightest and the peak among them. */
export function trainScheduleModel(grid: Case, schedule: Schedule, count: number): ScheduleModel {
  const structure = buildStructure(grid);
  const pose = hourPoser(structure, schedule.listed);
  const stride = Math.ceil(schedule.hours.length / Math.max(MOST_CANDIDATES, count));
  const candidates = schedule.hours.flatMap(({ id }, index) =>
    index % stride === 0 ? { id, sources: new Map(), ...pose(schedule.hour(index)).posed } : [],
  );
  const hours: SolvedHour[] = [];
  for (const picked of representatives(structure, candidates, count, new Random(1))) {
    const posed = picked as (typeof candidates)[number];
    const move = leastMove(posed, { start: { state: dcStart(posed) } });
    if (move && hours.push(solvedHour(move)) === count) break;
  }
  return { caseName: grid.name, signature: signatureOf(structure), hours };
}

export function checkScheduleModel(grid: Case, { caseName, signature, hours }: ScheduleModel): void {
  const structure = buildStructure(grid);
  const difference = signatureDifference(signature, signatureOf(structure));
  if (difference)
    throw new InputError(
      `The model was trained on another network, "${caseName}": the case "${grid.name}" ${difference}.`,
    );
  const { va, p, count } = rowLayout(structure);
  const isWhole = ({ features, magnitudes, multipliers, limitPrices }: SolvedHour): boolean =>
    features.length === p &&
    magnitudes.length === va &&
    multipliers.length === p &&
    limitPrices.length === count;
  if (!hours.every(isWhole)) throw new InputError('The model is damaged: its parts do not fit together.');
}
