// Refuses a change whose values no equipment could have, whatever the case.
import { InputError } from '../base/errors.ts';
import { listOf } from '../base/wording.ts';
import {
  CHANGE_FIELDS,
  CHANGE_KINDS,
  type ChangeField,
  headingOf,
  type ProjectChange,
} from '../grid/project.ts';

export const TEXT_FIELDS: readonly ChangeField[] = ['circuit', 'unit', 'name', 'fuel'];
const POSITIVE = ['rateA', 'rateB', 'rateC', 'kv'] as const;
/** p.u. A ratio or a voltage schedule outside this is in kV or in per cent. */
const [LEAST_RATIO, MOST_RATIO] = [0.5, 1.5];

export function refuse(reason: string): never {
  throw new InputError(reason);
}

export function checkChange(given: ProjectChange): void {
  const { change, ...values } = given;
  if (!CHANGE_KINDS.includes(change))
    refuse(`"${change}" is not a change; choose from ${CHANGE_KINDS.join(', ')}`);
  const { takes, needs } = CHANGE_FIELDS[change];
  const filled = (Object.keys(values) as ChangeField[]).filter((field) => values[field] !== undefined);
  const lacking = needs.filter((field) => !filled.includes(field));
  if (lacking.length > 0) refuse(`"${change}" needs ${listOf(lacking.map(headingOf))}`);
  const spare = filled.filter((field) => !takes.includes(field));
  if (spare.length > 0)
    refuse(
      `"${change}" has no use for ${listOf(spare.map(headingOf))}; it takes ${listOf(takes.map(headingOf))}`,
    );
  for (const field of filled) {
    const isText = TEXT_FIELDS.includes(field);
    if (isText ? typeof values[field] !== 'string' : !Number.isFinite(values[field]))
      refuse(`${headingOf(field)} must be ${isText ? 'text' : 'a finite number'}`);
  }
  const identity = CHANGE_FIELDS[change === 'rate unit' ? 'retire' : 'remove'].takes;
  if (change.startsWith('rate') && filled.every((field) => identity.includes(field)))
    refuse(`"${change}" gives no new value`);
  checkValues(given);
}

function checkValues(given: ProjectChange): void {
  const { change, bus = 1, from, to, r = 0, x, rateA = 0, mw = 0, mvar = 0, shift = 0 } = given;
  const must = (holds: boolean, field: ChangeField, rule: string): void => {
    if (!holds) refuse(`${headingOf(field)} is ${given[field]}; it must ${rule}`);
  };
  for (const field of POSITIVE) must((given[field] ?? 1) > 0, field, 'be positive');
  for (const field of ['rateB', 'rateC'] as const)
    must((given[field] ?? Infinity) >= rateA, field, `not be below the normal rating of ${rateA} MVA`);
  for (const field of ['tap', 'vset'] as const) {
    const ratio = given[field] ?? 1;
    must(
      ratio >= LEAST_RATIO && ratio <= MOST_RATIO,
      field,
      `be in p.u., from ${LEAST_RATIO} to ${MOST_RATIO}`,
    );
  }
  must(Number.isInteger(bus) && bus > 0, 'bus', 'be a bus number');
  must(r >= 0, 'r', 'not be negative');
  must(x !== 0, 'x', 'not be zero');
  must(Math.abs(shift) <= 180, 'shift', 'be within 180 degrees');
  if (from !== undefined && from === to) refuse(`both ends are at bus ${from}`);
  if (change === 'add svc') must(mvar > (given.minMvar ?? 0), 'mvar', `be above ${given.minMvar ?? 0}`);
  if (change === 'add unit') must(mw >= (given.minMw ?? 0), 'mw', `not be below ${given.minMw ?? 0}`);
  if ((change === 'add shunt' || change === 'add load') && mw === 0 && mvar === 0)
    refuse(`"${change}" has neither MW nor MVAr`);
}
