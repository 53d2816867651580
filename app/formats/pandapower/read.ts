import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Bus, Case } from '../../grid/case.ts';
import { connectedParts } from '../../grid/islands.ts';
import { SWING_ANGLES } from '../../grid/unapplied.ts';
import { InputError } from '../../base/errors.ts';
import { isObject, type JsonObject } from '../bytes/json.ts';
import { leaveUnapplied, type StoredCase } from '../stored-case.ts';
import { addBranches } from './branches.ts';
import { Net } from './frames.ts';
import { addInjections } from './injections.ts';
import { NetCase } from './net-case.ts';

const REFUSED_TABLES = ['svc', 'tcsc', 'ssc', 'vsc', 'vsc_stacked', 'vsc_bipolar', 'b2b_vsc', 'line_dc'];
const READ_TABLES =
  `line trafo trafo3w impedance switch dcline ext_grid gen sgen load motor storage shunt ward xward
  asymmetric_load asymmetric_sgen`.split(/\s+/);
/** Stored options that would change the network, with the values under which they do not. */
const USUAL_OPTIONS = {
  consider_line_temperature: false,
  tdpf: false,
  neglect_open_switch_branches: false,
  switch_rx_ratio: 2,
  trafo3w_losses: 'hv',
  trafo_loading: 'current',
  OPF_FLOW_LIM: 2,
};
/** Degrees. A shift of this size is a vector group, which the angles of a solution cannot hide. */
const VECTOR_GROUP_SHIFT = 29;

/** pandapower's JSON, from version 2.0 on. Buses keep their index as their number. */
export function readPandapower(document: JsonObject, file: string): StoredCase {
  const net = new Net(document, file);
  const version = String(net.unwrap(net.fields.version) ?? '');
  if (Number.parseInt(version) < 2 || 'sn_kva' in net.fields)
    throw new InputError(
      `pandapower ${version} wrote this, with other units and signs; load and save it with version 2.0 or later`,
      { file },
    );
  for (const table of REFUSED_TABLES)
    net
      .rows(table)
      .find((row) => row.inService)
      ?.refuse('GridMend does not model this equipment; take it out of service');

  const built = new NetCase(net);
  addBranches(built);
  addInjections(built);
  noteWhatIsUnused(built);
  const { grid, state } = built.finish();
  // A DC run leaves the reactive flows empty, and may leave the magnitudes of an earlier run.
  if (state.pf.some(Boolean) && !state.qf.some(Boolean))
    for (const flows of [state.qf, state.qt]) flows.fill(0);
  if (ignoresShifts(grid, state.va)) state.va.fill(NaN);
  followVectorGroups(grid, state.va);
  return { format: 'pandapower', grid, state, unsolved: whyUnsolved(net) };
}

function noteWhatIsUnused(built: NetCase): void {
  const { net, grid } = built;
  for (const row of net.rows('controller'))
    if (row.inService)
      built.note(row, 'Controllers are not run; taps and setpoints stay as stored', 'controllers');
  for (const table of net.tablesWith(['bus', 'from_bus', 'hv_bus']))
    if (![...READ_TABLES, ...REFUSED_TABLES].includes(table)) leaveUnapplied(grid, `the table ${table}`);
  const options = net.unwrap(net.fields.user_pf_options);
  for (const [option, usual] of Object.entries(USUAL_OPTIONS))
    if (isObject(options) && (options[option] ?? usual) !== usual)
      leaveUnapplied(grid, `the option ${option}`);

  const rowOf = new Map(grid.buses.map((bus, row) => [bus.id, row]));
  const edges = grid.branches
    .filter((branch) => branch.inService)
    .map(({ from, to }) => [rowOf.get(from) ?? 0, rowOf.get(to) ?? 0] as const);
  const slackIslands = connectedParts(rowOf.size, edges).filter(
    (_, row) => grid.buses[row].type === 'reference',
  );
  if (new Set(slackIslands).size < slackIslands.length)
    leaveUnapplied(
      grid,
      SWING_ANGLES,
      'Several external grids feed one island. A power flow of the stored case holds the angles between them; an optimisation does not.',
    );
}

function whyUnsolved(net: Net): string | undefined {
  if (net.rows('res_bus').length === 0)
    return 'its result tables are empty; run a power flow or OPF before saving';
  return net.number('converged', 1) || net.number('OPF_converged', 0)
    ? undefined
    : 'its last run did not converge';
}

/** Unless told to calculate voltage angles, pandapower leaves out every phase shift. The flows still hold. */
function ignoresShifts({ buses, branches }: Case, angles: number[]): boolean {
  const angleAt = new Map(buses.map((bus, row) => [bus.id, angles[row]]));
  return branches.some(({ from, to, shift, inService }) => {
    const across = (angleAt.get(from) ?? NaN) - (angleAt.get(to) ?? NaN);
    const closeness = (angle: number): number => Math.cos((across - angle) * RADIANS_PER_DEGREE);
    return inService && Math.abs(shift) > VECTOR_GROUP_SHIFT && closeness(0) > closeness(shift);
  });
}

/**
 * Gives each bus without a solved angle that of its neighbour, less the shift between them. From a flat start behind a
 * transformer that shifts by 150 degrees, Newton's method diverges or finds a solution near 0 p.u.
 */
function followVectorGroups({ buses, branches }: Case, solvedAngles: number[]): void {
  const links = Map.groupBy(
    branches.flatMap(({ from, to, shift, inService }) =>
      inService
        ? [
            { near: from, far: to, turn: -shift },
            { near: to, far: from, turn: shift },
          ]
        : [],
    ),
    ({ near }) => near,
  );
  const unset = new Map(
    buses.flatMap((bus, row) => (Number.isNaN(solvedAngles[row]) ? [[bus.id, bus]] : [])),
  );
  const spreadFrom = (queue: Bus[]): void => {
    for (const { id } of queue) unset.delete(id);
    for (const known of queue) {
      for (const { far, turn } of links.get(known.id) ?? []) {
        const reached = unset.get(far);
        if (!reached) continue;
        unset.delete(far);
        reached.va = known.va + turn;
        queue.push(reached);
      }
    }
  };
  spreadFrom(buses.filter(({ id, type }) => type === 'reference' || !unset.has(id)));
  for (const bus of unset.values()) spreadFrom([bus]);
}
