// One example of DeepMind's OPFData: a network and its AC optimum, in per unit and radians, indexed from 0.
import { z } from 'zod';
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Branch, Bus, Generator } from '../../grid/case.ts';
import { InputError } from '../../base/errors.ts';
import { conform, isObject } from '../bytes/json.ts';
import { fileStem } from '../bytes/text.ts';
import { rescaleCost } from '../matpower/costs.ts';
import {
  angleLimits,
  BUS_TYPES,
  furtherRatings,
  newBranch,
  newBus,
  ratingOrNone,
  type StoredCase,
  type StoredState,
} from '../stored-case.ts';

const rows = (width: number) => z.array(z.array(z.number()).length(width));
const ends = { senders: z.array(z.int()), receivers: z.array(z.int()) };
const links = z.object(ends).default({ senders: [], receivers: [] });
const edges = (width: number) =>
  z.object({ ...ends, features: rows(width) }).default({ senders: [], receivers: [], features: [] });
const flows = z.object({ features: rows(4) }).default({ features: [] });

const EXAMPLE = z.object({
  grid: z.object({
    context: z.array(z.array(z.array(z.number()).min(1)).min(1)).min(1),
    nodes: z.object({
      bus: rows(4),
      generator: rows(11),
      load: rows(2).default([]),
      shunt: rows(2).default([]),
    }),
    edges: z.object({
      ac_line: edges(9),
      transformer: edges(11),
      generator_link: links,
      load_link: links,
      shunt_link: links,
    }),
  }),
  solution: z
    .object({
      nodes: z.object({ bus: rows(2), generator: rows(2) }),
      edges: z.object({ ac_line: flows, transformer: flows }),
    })
    .optional(),
});
type Example = z.infer<typeof EXAMPLE>;

export const isOpfData = (document: unknown): boolean =>
  isObject(document) && isObject(document.grid) && 'nodes' in document.grid;

/** Buses are numbered from 1 in the file's order. Lines come before transformers. */
export function readOpfData(document: unknown, file: string): StoredCase {
  const { grid, solution } = conform(EXAMPLE, document, file);
  const { nodes, edges } = grid;
  const [[[baseMva]]] = grid.context;
  const buses = nodes.bus.map(([baseKv, type, vmin, vmax], row) =>
    newBus({ id: row + 1, type: BUS_TYPES[type - 1] ?? 'pq', baseKv, vmin, vmax }),
  );
  const linked = (device: 'generator' | 'load' | 'shunt'): [Bus, number[]][] => {
    const { senders, receivers } = edges[`${device}_link`];
    const busOf = new Map(senders.map((sender, link) => [sender, buses[receivers[link]]]));
    return nodes[device].map((features, row) => {
      const bus = busOf.get(row);
      if (!bus)
        throw new InputError(`${device} ${row} is linked to no bus`, {
          file,
          at: `grid.edges.${device}_link`,
        });
      return [bus, features];
    });
  };
  for (const [bus, [pd, qd]] of linked('load'))
    Object.assign(bus, { pd: bus.pd + pd * baseMva, qd: bus.qd + qd * baseMva });
  for (const [bus, [bs, gs]] of linked('shunt'))
    Object.assign(bus, { gs: bus.gs + gs * baseMva, bs: bus.bs + bs * baseMva });
  const generators = linked('generator').map(([bus, features]) => readGenerator(bus.id, features, baseMva));
  return {
    format: 'OPFData',
    grid: {
      name: fileStem(file),
      baseMva,
      buses,
      generators,
      branches: readBranches(edges, baseMva),
      warnings: [],
    },
    ...(solution ? { state: readState(solution, baseMva) } : { unsolved: 'the example has no solution' }),
  };
}

function readGenerator(bus: number, features: number[], baseMva: number): Generator {
  const [, pg, pmin, pmax, qg, qmin, qmax] = features.map((value) => value * baseMva);
  const [vg, ...terms] = features.slice(7);
  const cost = rescaleCost({ kind: 'polynomial', coefficients: terms.toReversed() }, baseMva);
  return { bus, inService: true, pg, qg, pmin, pmax, qmin, qmax, vg, cost };
}

function readBranches(
  { ac_line: lines, transformer: transformers }: Example['grid']['edges'],
  baseMva: number,
): Branch[] {
  const common = ({ senders, receivers, features }: typeof lines, row: number, ratings: number[]) => ({
    from: senders[row] + 1,
    to: receivers[row] + 1,
    rating: ratingOrNone(ratings[0] * baseMva),
    ...furtherRatings(ratings[1] * baseMva, ratings[2] * baseMva),
    ...angleLimits(features[row][0] / RADIANS_PER_DEGREE, features[row][1] / RADIANS_PER_DEGREE),
  });
  return [
    ...lines.features.map(([, , bFrom, bTo, r, x, ...ratings], row) =>
      newBranch({ ...common(lines, row, ratings), r, x, bFrom, bTo }),
    ),
    ...transformers.features.map(([, , r, x, rating, ratingB, ratingC, tap, shift, bFrom, bTo], row) =>
      newBranch({
        ...common(transformers, row, [rating, ratingB, ratingC]),
        r,
        x,
        bFrom,
        bTo,
        tap,
        shift: shift / RADIANS_PER_DEGREE,
      }),
    ),
  ];
}

function readState({ nodes, edges }: NonNullable<Example['solution']>, baseMva: number): StoredState {
  const column = (table: number[][], at: number, scale = baseMva): number[] =>
    table.map((row) => row[at] * scale);
  const [pt, qt, pf, qf] = [0, 1, 2, 3].map((at) =>
    column([...edges.ac_line.features, ...edges.transformer.features], at),
  );
  const voltages = { va: column(nodes.bus, 0, 1 / RADIANS_PER_DEGREE), vm: column(nodes.bus, 1, 1) };
  return { ...voltages, pg: column(nodes.generator, 0), qg: column(nodes.generator, 1), pf, qf, pt, qt };
}
