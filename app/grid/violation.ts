// A breach as a result gives it: in the user's units, ids and words.
import type { Violation, ViolationKind } from './assessment.ts';
import { RADIANS_PER_DEGREE } from './branch-model.ts';
import { apparent } from './figures.ts';
import type { Breach } from './judge.ts';
import type { LinearLimit } from './linear-limit.ts';
import { branchName, unitName } from './names.ts';
import type { CutOffLoad, Network } from './network.ts';
import { rowLayout } from './rows.ts';
import type { ElementKind } from './solution.ts';

const KINDS: Record<ViolationKind, { element: ElementKind; unit: string; subject: string }> = {
  load: { element: 'bus', unit: 'MVA', subject: 'The demand at' },
  voltage: { element: 'bus', unit: 'p.u.', subject: 'The voltage at' },
  'active-power': { element: 'generator', unit: 'MW', subject: 'The active power of' },
  'reactive-power': { element: 'generator', unit: 'MVAr', subject: 'The reactive power of' },
  flow: { element: 'branch', unit: 'MVA', subject: 'The flow on' },
  angle: { element: 'branch', unit: 'deg', subject: 'The angle across' },
  interface: { element: 'branch', unit: 'MW', subject: 'The flow over' },
};

export interface RemarkedBreach extends Breach<ViolationKind> {
  /** Where the limit comes from, if it is not a number of the case. */
  remark?: string;
}

export function violationOf(
  network: Network,
  breach: RemarkedBreach,
  linear: readonly LinearLimit[],
): Violation {
  const { kind, remark } = breach;
  const { unit, subject } = KINDS[kind];
  const { element, id, name } =
    kind === 'interface'
      ? interfacePlace(network, linear[breach.index])
      : placeOf(network, KINDS[kind].element, breach.index);
  const scale = kind === 'voltage' ? 1 : kind === 'angle' ? 1 / RADIANS_PER_DEGREE : network.baseMva;
  const severity = Math.abs(breach.value - breach.limit);
  const [value, limit, excess] = [breach.value * scale, breach.limit * scale, severity * scale];
  const amount = `${Number(excess.toPrecision(3))} ${unit}`;
  const side = value < limit ? 'below' : 'above';
  const fault =
    kind === 'load'
      ? `missed by ${amount}`
      : `${amount} ${side} its limit of ${Number(limit.toPrecision(6))} ${unit}${remark ? `, ${remark}` : ''}`;
  const description = `${subject} ${kind === 'interface' ? 'interface ' : ''}${name ?? `${element} ${id}`} is ${fault}`;
  return { kind, element, id, ...(name && { name }), value, limit, excess, unit, severity, description };
}

type Place = Pick<Violation, 'element' | 'id' | 'name'>;

function placeOf(
  { case: grid, buses, generators, branches }: Network,
  element: ElementKind,
  index: number,
): Place {
  if (element === 'bus') return { element, id: buses.id[index] };
  const row = (element === 'generator' ? generators : branches).row[index];
  const name =
    element === 'generator'
      ? (grid.generators[row].name || grid.generators[row].machineId) && unitName(grid, row)
      : (grid.branches[row].name || grid.branches[row].circuit) && branchName(grid, row);
  return { element, id: row + 1, name: name || undefined };
}

/** An interface is shown where its first term lies. */
function interfacePlace(network: Network, { name, rows }: LinearLimit): Place {
  const { pf } = rowLayout(network);
  const [first = 0] = rows;
  const place =
    first < pf
      ? placeOf(network, 'bus', first % network.buses.count)
      : placeOf(network, 'branch', (first - pf) % network.branches.count);
  return { ...place, name };
}

export function cutOffViolation({ baseMva }: Network, { id, pd, qd }: CutOffLoad): Violation {
  const severity = apparent(pd, qd);
  const value = severity * baseMva;
  const amount = `${Number(((pd || qd) * baseMva).toPrecision(6))} ${pd ? 'MW' : 'MVAr'}`;
  const description = `The load of ${amount} at bus ${id} is unserved: it has no path to a running generator`;
  return {
    kind: 'load',
    element: 'bus',
    id,
    value,
    limit: 0,
    excess: value,
    unit: 'MVA',
    severity,
    description,
  };
}
