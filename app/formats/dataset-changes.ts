// changes.jsonl: a line for each scenario whose conditions differ from the case's, in the ids and units of the tables.
import { z } from 'zod';
import { InputError, type Place } from '../base/errors.ts';
import type { Changes } from '../grid/conditions.ts';
import { type Network, RATING_SETS } from '../grid/network.ts';
import { type ElementKind, elementIds } from '../grid/solution.ts';
import { conform, parseJson } from './bytes/json.ts';
import { decodeChunks, quote } from './bytes/text.ts';
import { scenarioKey } from './tables/section.ts';

export const CHANGES_FILE = 'changes.jsonl';

const id = z.int();
const LINE = z.strictObject({
  scenario: z.union([z.string(), z.number()]).transform(String),
  idleUnits: z.array(id).optional(),
  openBranches: z.array(id).optional(),
  unitRanges: z
    .array(
      z
        .strictObject({ unit: id, pmin: z.number(), pmax: z.number() })
        .refine(({ pmin, pmax }) => pmin <= pmax, 'pmin is above pmax'),
    )
    .optional(),
  taps: z.array(z.strictObject({ branch: id, tap: z.number().positive() })).optional(),
  shunts: z.array(z.strictObject({ bus: id, bs: z.number() })).optional(),
  rating: z.enum(RATING_SETS).optional(),
});

/** The same changes with other numbers for the elements and another unit of power. */
function translated(
  { idleUnits, openBranches, unitRanges, taps, shunts, rating }: Changes,
  rename: (kind: ElementKind, element: number) => number,
  convert: (power: number) => number,
): Changes {
  const all: Changes = {
    idleUnits: idleUnits?.map((unit) => rename('generator', unit)),
    openBranches: openBranches?.map((branch) => rename('branch', branch)),
    unitRanges: unitRanges?.map(({ unit, pmin, pmax }) => ({
      unit: rename('generator', unit),
      pmin: convert(pmin),
      pmax: convert(pmax),
    })),
    taps: taps?.map(({ branch, tap }) => ({ branch: rename('branch', branch), tap })),
    shunts: shunts?.map(({ bus, bs }) => ({ bus: rename('bus', bus), bs: convert(bs) })),
    rating,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

function byKind<Value>(valueOf: (kind: ElementKind) => Value): Record<ElementKind, Value> {
  return { bus: valueOf('bus'), generator: valueOf('generator'), branch: valueOf('branch') };
}

export function changesWriter(network: Network): (scenario: string, changes: Changes) => string {
  const ids = byKind((kind) => elementIds(network, kind));
  return (scenario, changes) => {
    const stated = translated(
      changes,
      (kind, element) => ids[kind][element],
      (power) => power * network.baseMva,
    );
    return `${JSON.stringify({ scenario, ...stated })}\n`;
  };
}

export function* readChanges(
  network: Network,
  chunks: Iterable<Uint8Array>,
  file: string,
): Generator<{ id: string; changes: Changes }> {
  const positions = byKind((kind) => new Map(elementIds(network, kind).map((id, at) => [id, at])));
  const seen = new Set<string>();
  let line = 0;
  for (const text of linesOf(decodeChunks(chunks, file))) {
    const place = { file, line: ++line };
    if (text.trim() === '') continue;
    const refuse = (reason: string): never => {
      throw new InputError(reason, place);
    };
    const { scenario, ...stated } = parseLine(text, place);
    if (seen.has(scenarioKey(scenario))) refuse(`scenario ${quote(scenario)} is given twice`);
    seen.add(scenarioKey(scenario));
    const changes = translated(
      stated,
      (kind, id) => positions[kind].get(id) ?? refuse(`the case has no ${kind} ${id} in service`),
      (power) => power / network.baseMva,
    );
    yield { id: scenario, changes };
  }
}

function parseLine(text: string, place: Place & { file: string }): z.infer<typeof LINE> {
  try {
    return conform(LINE, parseJson(text, place.file), place.file);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { ...error.place, ...place }) : error;
  }
}

function* linesOf(texts: Iterable<string>): Generator<string> {
  let rest = '';
  for (const text of texts) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
  yield rest;
}
