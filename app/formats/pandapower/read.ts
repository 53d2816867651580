import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Case } from '../../grid/case.ts';
import { InputError } from '../../base/errors.ts';
import type { JsonObject } from '../bytes/json.ts';
import type { StoredCase } from '../stored-case.ts';
import { addBranches } from './branches.ts';
import { Net } from './frames.ts';
import { addInjections } from './injections.ts';
import { NetCase } from './net-case.ts';

const REFUSED_TABLES = ['svc', 'tcsc', 'ssc', 'vsc', 'vsc_stacked', 'vsc_bipolar', 'b2b_vsc', 'line_dc'];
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
  for (const row of net.rows('controller'))
    if (row.inService) built.note(row, 'Controllers are not run; taps and setpoints stay as stored');
  const { grid, state } = built.finish();
  // A DC run leaves the reactive flows empty, and may leave the magnitudes of an earlier run.
  if (state.pf.some(Boolean) && !state.qf.some(Boolean))
    for (const flows of [state.qf, state.qt]) flows.fill(0);
  if (ignoresShifts(grid, state.va)) state.va.fill(NaN);
  return { format: 'pandapower', grid, state, unsolved: whyUnsolved(net) };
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
