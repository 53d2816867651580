import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import {
  elementIds,
  type LoadQuantity,
  nominalLoads,
  SOLUTION_QUANTITIES,
  type SolutionQuantity,
} from '../../grid/solution.ts';
import { nameBuses } from '../../base/wording.ts';
import { listSome } from '../stored-case.ts';
import { LOAD_QUANTITIES } from '../tables/wide.ts';
import { changesOf, dropDeadVoltages, noteElementsLeftOut } from './changes.ts';
import { type Draft, type Field, fieldsOf, hasValues, type Reading } from './draft.ts';
import { anotherCase, ELEMENT_KINDS, PLURAL } from './element-index.ts';
import { type AngleUnit, type PowerUnit, type SettledBy, settleUnits, type UnitOptions } from './units.ts';
import { deriveFromLiftedVoltages, dropDcPlaceholders } from './voltages.ts';

export interface FinishOptions extends UnitOptions {
  /** As the user or the file's name has it. */
  source?: string;
  /** Leave out ids that the case does not have, rather than refuse the file. */
  skipUnmatched?: boolean;
  /** Take MW and degrees where the network does not settle the units. */
  layoutHasUnits?: boolean;
}

export interface Recognised {
  quantities: (SolutionQuantity | LoadQuantity)[];
  powerUnit: PowerUnit | null;
  angleUnit: AngleUnit | null;
  unitsSettledBy: { power: SettledBy | null; angle: SettledBy | null };
  /** Ids and columns that name nothing in the case. */
  unmatched: string[];
}

/** Checks a reading against the network and makes its drafts, in place, into solutions and complete loads. */
export function finishReading(network: Network, reading: Reading, options: FinishOptions): Recognised {
  const { drafts, warnings } = reading;
  const [unmatched, ignored] = [[...new Set(reading.unmatched)], [...new Set(reading.ignored)]];
  if (!options.skipUnmatched) checkCaseIsMeant(network, reading, unmatched);
  if (unmatched.length > 0) warnings.push(`Not in the case, and left out: ${listSome(unmatched)}.`);
  if (ignored.length > 0) warnings.push(`Not used: ${listSome(ignored)}.`);

  const { power, angle } = settleUnits(network, reading, options, options.layoutHasUnits ?? false);
  const usable = drafts.filter((draft) => !draft.failure);
  reading.source ??= sourceFromFields(usable[0]);
  for (const draft of usable) {
    reading.mend?.(draft);
    deriveFromLiftedVoltages(draft);
    draft.changes = changesOf(draft, reading);
    if (reading.isOurs || draft.changes) dropDeadVoltages(draft);
  }
  if (usable.filter((draft) => dropDcPlaceholders(draft, options.source === 'dc')).length > 0) {
    Object.assign(reading, { source: 'dc', isDc: true });
    warnings.push(
      'This is a DC result: its magnitudes and reactive powers are placeholders, and are not used.',
    );
  }
  const quantities = [...SOLUTION_QUANTITIES, ...LOAD_QUANTITIES].filter((field) =>
    usable.some((draft) => draft.given(field)),
  );
  for (const draft of drafts) {
    if (draft.failure || !hasValues(draft.solution)) draft.solution = undefined;
    if (!hasValues(draft.loads)) draft.loads = undefined;
  }
  completeLoads(network, reading);
  noteElementsLeftOut(network, reading);
  return {
    quantities,
    powerUnit: power?.unit ?? null,
    angleUnit: angle?.unit ?? null,
    unitsSettledBy: { power: power?.by ?? null, angle: angle?.by ?? null },
    unmatched: [...unmatched, ...ignored],
  };
}

function checkCaseIsMeant(network: Network, { file, drafts }: Reading, unmatched: string[]): void {
  const remedy = 'If the file does belong to this case, have unmatched ids skipped (--skip-unmatched)';
  if (unmatched.some((name) => /^\w+ 0\b/.test(name)))
    throw new InputError(
      `the case has no ${listSome(unmatched)}; ids are bus numbers, and generator and branch rows counted from 1`,
      { file },
    );
  if (unmatched.length > 0)
    throw anotherCase(network, file, `the case has no ${listSome(unmatched)}. ${remedy}`);

  // A smaller case numbers its elements as this one does, so it shows only in that they all stop short.
  const first = drafts.find((draft) => draft.solution);
  const shortfalls = ELEMENT_KINDS.flatMap((kind) => {
    const given = fieldsOf(kind)
      .map((field) => first?.given(field))
      .filter(hasValues);
    const ids = elementIds(network, kind);
    const reach = ids.findLastIndex((_, at) => given.some((values) => !Number.isNaN(values[at]))) + 1;
    const isUnbroken = given.some((values) => !values.subarray(0, reach).includes(NaN));
    return reach > (kind === 'bus' ? 1 : 0) && reach < ids.length && isUnbroken
      ? [{ kind, text: `${reach} of the ${ids.length} ${PLURAL[kind]}` }]
      : [];
  });
  if (shortfalls.length > 1 && shortfalls[0].kind === 'bus')
    throw anotherCase(
      network,
      file,
      `it has only the first ${shortfalls.map(({ text }) => text).join(', ')}. ${remedy}`,
    );
}

function sourceFromFields(draft: Draft | undefined): string | undefined {
  const has = (field: Field): boolean => draft?.given(field) !== undefined;
  if (has('phi')) return 'lpac';
  if (has('w')) return has('va') ? 'qc' : 'socp';
  return has('va') && !has('vm') && !has('vr') && !has('qg') && !has('qf') ? 'dc' : undefined;
}

/** An absent load is not zero: the case's own stands in, and the user is told. */
function completeLoads(network: Network, { drafts, warnings }: Reading): void {
  const { count, id } = network.buses;
  const nominal = nominalLoads(network);
  const filled = LOAD_QUANTITIES.map(() => new Set<number>());
  for (const { loads } of drafts) {
    loads?.forEach((value, at) => {
      if (!Number.isNaN(value)) return;
      loads[at] = nominal[at];
      if (nominal[at] !== 0) filled[Math.floor(at / count)].add(id[at % count]);
    });
  }
  filled.forEach((buses, part) => {
    if (buses.size > 0)
      warnings.push(
        `Where ${LOAD_QUANTITIES[part]} is not given, the case's own is used: ${nameBuses([...buses])}.`,
      );
  });
}
