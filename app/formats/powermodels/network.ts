import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Branch, Bus, Case, Cost, Generator } from '../../grid/case.ts';
import { InputError } from '../../base/errors.ts';
import { conform, isObject } from '../bytes/json.ts';
import { fileStem } from '../bytes/text.ts';
import { costFromTerms, rescaleCost } from '../matpower/costs.ts';
import {
  angleLimits,
  BUS_TYPES,
  furtherRatings,
  named,
  newBus,
  ratingOrNone,
  type StoredCase,
} from '../stored-case.ts';
import { addBusEquipment, addLinks, noteWhatIsUnused } from './equipment.ts';
import { inKeyOrder, NETWORK, type NetworkData, rowsOf, type Scales } from './network-schema.ts';

/** Equipment of extension packages. */
const REFUSED = {
  busdc: 'a DC grid',
  convdc: 'converters',
  branchdc: 'a DC grid',
  transformer: 'multi-phase transformers',
};

export const isPowerModelsNetwork = (document: unknown): boolean =>
  isObject(document) && ((isObject(document.bus) && 'baseMVA' in document) || isObject(document.nw));

export function readPowerModelsNetwork(document: unknown, file: string): StoredCase {
  refuseExtensions(document, file);
  const data = conform(NETWORK, document, file);
  const scales = data.per_unit
    ? { power: data.baseMVA, angle: 1 / RADIANS_PER_DEGREE }
    : { power: 1, angle: 1 };
  const grid: Case = {
    name: fileStem(file),
    baseMva: data.baseMVA,
    buses: inKeyOrder(data.bus).map(([key, bus]) => readBus(key, bus, scales, file)),
    generators: inKeyOrder(data.gen).map(([key, unit]) =>
      readGenerator(
        key,
        { fuel: data.genfuel[key]?.col_1, type: data.gentype[key]?.col_1, ...unit },
        scales,
        file,
      ),
    ),
    branches: rowsOf(data.branch).map((branch) => readBranch(branch, scales)),
    warnings: [],
    ...(data.credit ? { credit: data.credit } : {}),
  };
  addBusEquipment(grid, data, scales, file);
  addLinks(grid, data, scales);
  noteWhatIsUnused(grid, data);
  if (
    [data.gen, data.branch].some((items) => Object.keys(items).some((_, row) => !(String(row + 1) in items)))
  )
    grid.warnings.push(
      'Generators and branches are numbered from 1, in the order of their keys, which have gaps.',
    );

  const [buses, units, branches] = [rowsOf(data.bus), rowsOf(data.gen), rowsOf(data.branch)];
  const [pf, qf, pt, qt] = (['pf', 'qf', 'pt', 'qt'] as const).map((flow) =>
    branches.map((branch) => branch[flow] * scales.power),
  );
  const [pg, qg] = (['pg', 'qg'] as const).map((output) => units.map((unit) => unit[output] * scales.power));
  const state = {
    vm: buses.map((bus) => bus.vm),
    va: buses.map((bus) => bus.va * scales.angle),
    pg,
    qg,
    pf,
    qf,
    pt,
    qt,
  };
  const isMerged = buses.some((bus) => [bus.w, bus.phi, bus.vr].some(Number.isFinite));
  const unsolved = isMerged
    ? 'a result was merged into this network, whose own vm and va may be stale; give the result itself'
    : undefined;
  return { format: 'PowerModels network', grid, state, unsolved };
}

function refuseExtensions(document: unknown, file: string): void {
  if (!isObject(document)) return;
  if (isObject(document.nw))
    throw new InputError('this holds several networks (multinetwork); export one of them', { file });
  for (const [key, what] of Object.entries(REFUSED))
    if (isObject(document[key]) && Object.keys(document[key]).length > 0)
      throw new InputError(`the case has ${what} (${key}), which GridMend does not model`, { file });
}

/** The machine or circuit id, which is the only text after the kind. */
const idIn = ([, ...parts]: unknown[]): string | undefined =>
  parts.find((part) => typeof part === 'string')?.trim();

function readBus(key: string, bus: NetworkData['bus'][string], scales: Scales, file: string): Bus {
  const { vm, va, vmin, vmax, area, zone } = bus;
  const type = BUS_TYPES[(bus.bus_type || 1) - 1];
  if (!type)
    throw new InputError(`the bus type is ${bus.bus_type}; it must be 1, 2, 3 or 4`, {
      file,
      at: `bus.${key}`,
    });
  return newBus({
    id: bus.bus_i ?? Number(key),
    ...named(bus.name),
    type,
    vm: vm || 1,
    va: va * scales.angle || 0,
    vmin,
    vmax,
    baseKv: bus.base_kv,
    area,
    zone,
    ...bus.gridmend,
  });
}

function readGenerator(
  key: string,
  unit: NetworkData['gen'][string],
  { power }: Scales,
  file: string,
): Generator {
  const [pg, qg, pmin, pmax, qmin, qmax] = [
    unit.pg || 0,
    unit.qg || 0,
    unit.pmin,
    unit.pmax,
    unit.qmin,
    unit.qmax,
  ].map((value) => value * power);
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file, at: `gen.${key}.cost` });
  };
  const [cost, reactiveCost] = [unit, unit.reactive_cost].map(
    (priced): Cost | undefined =>
      priced?.cost && rescaleCost(costFromTerms(priced.model, priced.cost, refuse), power),
  );
  const costs = { ...(cost && { cost }), ...(reactiveCost && { reactiveCost }) };
  const { fuel, type } = unit;
  const machineId = idIn(unit.source_id);
  return {
    bus: unit.gen_bus,
    ...named(unit.name),
    inService: unit.gen_status,
    pg,
    qg,
    pmin,
    pmax,
    qmin,
    qmax,
    vg: unit.vg,
    ...costs,
    ...(fuel && { fuel }),
    ...(type && { type }),
    ...(machineId && { machineId }),
    ...unit.gridmend,
  };
}

function readBranch(branch: NetworkData['branch'][string], { power, angle }: Scales): Branch {
  const limitsCurrent = !branch.rate_a && branch.c_rating_a > 0;
  const [rating, ratingB, ratingC] = (['a', 'b', 'c'] as const).map(
    (set) => branch[limitsCurrent ? (`c_rating_${set}` as const) : (`rate_${set}` as const)] * power,
  );
  const circuit = idIn(branch.source_id);
  return {
    from: branch.f_bus,
    to: branch.t_bus,
    ...named(branch.name),
    inService: branch.br_status,
    r: branch.br_r,
    x: branch.br_x,
    gFrom: branch.g_fr,
    bFrom: branch.b_fr,
    gTo: branch.g_to,
    bTo: branch.b_to,
    tap: branch.tap || 1,
    shift: branch.shift * angle,
    rating: ratingOrNone(rating),
    ...furtherRatings(ratingB, ratingC),
    ...(limitsCurrent && { limitsCurrent }),
    ...(circuit && { circuit }),
    ...branch.gridmend,
    ...angleLimits(branch.angmin * angle, branch.angmax * angle),
  };
}
