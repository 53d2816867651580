// Taps, phase shifters and switched shunts in one form: a setting that moves, and a row of h(x) that it keeps in a band.
import { branchAdmittance, branchFlows, type PiSection } from '../../grid/branch-model.ts';
import type { TapRange } from '../../grid/case.ts';
import type { Band, ControlKind } from '../../grid/controls.ts';
import type { Network } from '../../grid/network.ts';
import { rowLayout, type State } from '../../grid/rows.ts';
import { controlledShunts } from '../regulation.ts';
import type { BusTargets } from '../targets.ts';

export interface Device {
  kind: Exclude<ControlKind, 'interchange'>;
  /** Its bus or branch. */
  index: number;
  /** A ratio, an angle in degrees, or the bus's whole susceptance. */
  setting: number;
  /** Ascending. A continuous device can take any value between the first and the last. */
  steps: number[];
  continuous: boolean;
  row: number;
  band: Band;
  /** Devices with the same key move together, as parallel transformers must. */
  gang: string;
  /** If a unit of its setting changes its row by less, it cannot hold it. */
  leastEffect: number;
  /** How the rows of h(x) change with its setting, at fixed voltages. */
  slopes(state: State): [row: number, slope: number][];
}

/** What the devices of a power flow are found from. */
export interface DeviceScope {
  network: Network;
  targets: BusTargets;
}

const LEAST_EFFECT = { tap: 0.01, shunt: 1e-5, shifter: 1e-4 };
/** Of a ratio or of degrees, for slopes by central differences. */
const NUDGE = 1e-5;

/** The stepped ones, or the continuous ones that do not act as plants. */
export function switchedShunts({ network, targets }: DeviceScope, kind: 'svc' | 'shunts'): Device[] {
  const { q } = rowLayout(network);
  return controlledShunts(network)
    .filter(({ bus, continuous }) => continuous === (kind === 'svc') && !targets.isShunt[bus])
    .map(({ bus, regulated, band, steps, continuous }) => ({
      ...{ kind, index: bus, setting: network.buses.bs[bus], steps, continuous },
      ...{ row: regulated, band, gang: String(bus), leastEffect: LEAST_EFFECT.shunt },
      slopes: (state) => [[q + bus, -(state[bus] ** 2)]],
    }));
}

export const tapChangers = ({ network }: DeviceScope): Device[] => transformers(network, 'taps');
export const phaseShifters = ({ network }: DeviceScope): Device[] => transformers(network, 'shifters');

function transformers(network: Network, kind: 'taps' | 'shifters'): Device[] {
  const { buses, branches, busIndex, baseMva, case: grid } = network;
  const layout = rowLayout(network);
  const devices: Device[] = [];
  branches.row.forEach((own, branch) => {
    const { control, tapRange } = grid.branches[own];
    if (!control || !branches.closed[branch] || (control.holds === 'mw') !== (kind === 'shifters')) return;
    const row =
      control.holds === 'voltage'
        ? busIndex.get(control.bus)
        : (control.holds === 'mw' ? layout.pf : layout.qf) + branch;
    const steps =
      control.holds === 'mw' ? [control.shiftMin, control.shiftMax] : tapRange && ratios(tapRange);
    if (row === undefined || !steps || (control.holds === 'voltage' && buses.dead[row])) return;
    const scale = control.holds === 'voltage' ? 1 : baseMva;
    const part = kind === 'taps' ? 'tap' : 'shift';
    devices.push({
      ...{ kind, index: branch, setting: branches.sections[branch][part], steps, row },
      continuous: kind === 'shifters',
      band: { low: control.low / scale, high: control.high / scale },
      gang: [branches.from[branch], branches.to[branch], row].join(),
      leastEffect: kind === 'taps' ? LEAST_EFFECT.tap : LEAST_EFFECT.shifter,
      slopes: (state) => flowSlopes(network, branch, part, state),
    });
  });
  return devices;
}

const ratios = ({ min, max, positions }: TapRange): number[] =>
  Array.from({ length: positions }, (_, position) => min + ((max - min) * position) / (positions - 1));

/** Of a branch's four flows, and so of the injections at its ends. */
function flowSlopes(
  network: Network,
  branch: number,
  part: 'tap' | 'shift',
  state: State,
): [number, number][] {
  const { p, q, pf, qf, pt, qt, va } = rowLayout(network);
  const { sections, from, to } = network.branches;
  const [near, far] = [from[branch], to[branch]];
  const [before, after] = [-NUDGE, NUDGE].map((nudge) => {
    const section: PiSection = { ...sections[branch], [part]: sections[branch][part] + nudge };
    return branchFlows(
      branchAdmittance(section),
      state[near],
      state[far],
      state[va + near] - state[va + far],
    );
  });
  const injections = [p + near, q + near, p + far, q + far];
  return [pf, qf, pt, qt].flatMap((first, flow): [number, number][] => {
    const slope = (after[flow] - before[flow]) / (2 * NUDGE);
    return [
      [first + branch, slope],
      [injections[flow], slope],
    ];
  });
}
