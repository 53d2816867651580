import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import { type ElementKind, elementIds } from '../../grid/solution.ts';
import { nameSome } from '../../base/wording.ts';
import { isObject, type JsonObject } from '../bytes/json.ts';
import {
  Draft,
  failureOf,
  fieldsOf,
  newReading,
  POWER_FIELDS,
  type Reading,
  statedUnits,
} from '../solutions/draft.ts';
import {
  anotherCase,
  ELEMENT_KINDS,
  type ElementIndex,
  elementIndex,
  INACTIVE,
  PLURAL,
} from '../solutions/element-index.ts';
import { dcLineEndName, SWITCH_REACTANCE } from '../stored-case.ts';
import { orientParallelBranches } from './orientation.ts';

const COMPONENT = { bus: 'bus', generator: 'gen', branch: 'branch' } as const;

const objectAt = (owner: JsonObject, key: string): JsonObject => (isObject(owner[key]) ? owner[key] : {});

/** A whole result, or only its `solution`. */
export function isPowerModelsResult(document: unknown): document is JsonObject {
  if (!isObject(document)) return false;
  if ('termination_status' in document || (isObject(document.solution) && !('grid' in document))) return true;
  const buses = Object.values(objectAt(document, 'bus'));
  return buses.length > 0 && buses.every((bus) => isObject(bus) && !('bus_type' in bus) && !('bus_i' in bus));
}

export function readPowerModelsResult(network: Network, document: JsonObject, file: string): Reading {
  const outer = 'solution' in document ? objectAt(document, 'solution') : document;
  const solution = { ...outer, ...objectAt(objectAt(outer, 'it'), 'pm') };
  const reading = newReading(file, 'PowerModels result', { mend: orientParallelBranches });
  if (typeof solution.per_unit === 'boolean')
    reading.units = solution.per_unit ? statedUnits('p.u.', 'rad') : statedUnits('MW', 'deg');
  if ('WR' in solution || 'w_group' in solution) reading.source = 'sdp';
  const status = String(document.termination_status ?? document.status ?? '');
  if (status.startsWith('ALMOST_'))
    reading.warnings.push(`The solver met only its looser tolerances (${status}).`);

  const index = elementIndex(network);
  const parts = isObject(solution.nw) ? Object.entries(solution.nw) : [[undefined, solution] as const];
  for (const [key, part] of parts) {
    if (!isObject(part)) throw new InputError('this must be an object', { file, at: `solution.nw.${key}` });
    const draft = new Draft(network, typeof part.scenario === 'string' ? part.scenario : key);
    const isEmpty = ELEMENT_KINDS.every((kind) => Object.keys(objectAt(part, COMPONENT[kind])).length === 0);
    draft.failure = failureOf(status) ?? (isEmpty ? 'the result holds no solution' : undefined);
    reading.drafts.push(draft);
    if (draft.failure) continue;
    for (const kind of ELEMENT_KINDS)
      readComponents(draft, kind, objectAt(part, COMPONENT[kind]), index, reading);
    readDcLines(draft, objectAt(part, 'dcline'));
    const baseMva = part.baseMVA ?? solution.baseMVA;
    if (solution.per_unit === true && typeof baseMva === 'number') rebase(draft, baseMva / network.baseMva);
  }
  return reading;
}

function readComponents(
  draft: Draft,
  kind: ElementKind,
  items: JsonObject,
  index: ElementIndex,
  reading: Reading,
): void {
  const { network } = draft;
  const keys = Object.keys(items).sort((left, right) => Number(left) - Number(right));
  if (keys.length === 0) return;
  const expected = elementIds(network, kind).filter((id) => !isStandIn(network, kind, id));
  // The network's own file had gaps in its keys, and its elements were numbered in their order.
  const isRenumbered =
    kind !== 'bus' && keys.length === expected.length && Number(keys.at(-1)) > index[kind].size;
  const ids = isRenumbered ? expected : keys.map(Number);
  const present = new Set(ids);
  const missing = expected.filter((id) => !present.has(id));
  if (missing.length > 0) {
    const counts = `it has ${keys.length} ${PLURAL[kind]} and the case ${expected.length}`;
    throw anotherCase(
      network,
      reading.file,
      `${counts}, and it lacks ${nameSome(kind, PLURAL[kind], missing)}`,
    );
  }
  const fields = fieldsOf(kind);
  keys.forEach((key, at) => {
    const [element, item] = [index[kind].get(ids[at]), objectAt(items, key)];
    if (element === undefined) reading.unmatched.push(`${kind} ${key}`);
    if (element === INACTIVE)
      for (const field of fields) draft.noteOutside(field, ids[at], Number(item[field]));
    if (element === undefined || element === INACTIVE) return;
    for (const field of fields) {
      const value = item[field];
      if (typeof value === 'number' && Number.isFinite(value)) draft.values(field)[element] = value;
      else if (
        value !== null &&
        value !== undefined &&
        typeof value !== 'number' &&
        !/^-?(nan|inf)/i.test(String(value))
      )
        throw new InputError('this must be a number', {
          file: reading.file,
          at: `${COMPONENT[kind]}.${key}.${field}`,
        });
    }
  });
}

/** What we made of DC lines and switches, which PowerModels lists apart. */
function isStandIn({ case: grid }: Network, kind: ElementKind, id: number): boolean {
  if (kind === 'generator') return grid.generators[id - 1].name?.startsWith('DC line') ?? false;
  return kind === 'branch' && grid.branches[id - 1].x === SWITCH_REACTANCE;
}

function readDcLines(draft: Draft, lines: JsonObject): void {
  const { generators, case: grid } = draft.network;
  const units = new Map(Array.from(generators.row, (row, unit) => [grid.generators[row].name, unit]));
  for (const key of Object.keys(lines)) {
    for (const side of ['from', 'to'] as const) {
      const unit = units.get(dcLineEndName(key, side));
      for (const power of ['p', 'q'] as const) {
        const drawn = objectAt(lines, key)[power + side[0]];
        if (unit !== undefined && typeof drawn === 'number' && Number.isFinite(drawn))
          draft.values(`${power}g`)[unit] = -drawn;
      }
    }
  }
}

function rebase(draft: Draft, factor: number): void {
  for (const field of POWER_FIELDS)
    draft.given(field)?.forEach((value, at, values) => (values[at] = value * factor));
}
