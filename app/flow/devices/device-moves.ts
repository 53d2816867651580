// What the devices did, for the user: each from and to, with the value that it holds.
import type { ControlKind } from '../../grid/controls.ts';
import { branchName } from '../../grid/names.ts';
import type { Network } from '../../grid/network.ts';
import { rowLayout } from '../../grid/rows.ts';
import { solutionParts } from '../../grid/solution.ts';
import type { FlowSolution } from '../flow-solution.ts';
import { networkOf, type OperatingCase } from '../operating-case.ts';
import type { PosedFlow } from '../pose-flow.ts';
import type { ControlledShunt } from '../regulation.ts';
import { BAND_TOLERANCE, type BandLoop, distanceTo } from './band-loop.ts';
import type { Device } from './devices.ts';
import { controlledAreas, InterchangeLoop, isOnSchedule } from './interchange.ts';

export interface DeviceMove {
  kind: ControlKind;
  /** The number of its bus or area, or the row of its branch from 1. */
  id: number;
  name: string;
  /** Its setting: a shunt's MVAr at 1 p.u., a ratio, an angle, or the MW at an area's slack bus. */
  from: number;
  to: number;
  unit: 'MVAr' | 'p.u.' | 'deg' | 'MW';
  /** What it controls, as it ended, with its band. */
  holds: { name: string; value: number; low: number; high: number; unit: 'p.u.' | 'MVAr' | 'MW' };
  inBand: boolean;
  /** It kept reversing, and was frozen outside its band. */
  hunting: boolean;
}

/** MVAr. A continuous shunt that moves less has not moved. */
const LEAST_MVAR = 0.005;

const isShunt = ({ kind }: Pick<Device, 'kind'>): boolean => kind === 'svc' || kind === 'shunts';

export const deviceId = ({ buses, branches }: Network, device: Pick<Device, 'kind' | 'index'>): number =>
  isShunt(device) ? buses.id[device.index] : branches.row[device.index] + 1;

export function deviceMoves(
  first: OperatingCase,
  { flow, shunts }: PosedFlow,
  { posed, network, values }: FlowSolution,
  loops: (BandLoop | InterchangeLoop)[],
): DeviceMove[] {
  const before = networkOf(first);
  const inLoops = loops.flatMap((loop) => {
    if (loop instanceof InterchangeLoop) return areaMoves(first, posed, values, loop);
    return loop
      .devicesOf(flow)
      .flatMap((device) => describe(before, device, values[device.row], loop.isFrozen(device)));
  });
  const asPlants = shunts.flatMap((shunt) =>
    shuntMove(before, shunt, network.buses.bs[shunt.bus], values[shunt.regulated]),
  );
  return [...asPlants, ...inLoops];
}

/** Of a continuous shunt that acts as a plant, and ends at the susceptance `bs`. Empty if it has not moved. */
export function shuntMove(before: Network, shunt: ControlledShunt, bs: number, vm: number): DeviceMove[] {
  const { bus: index, regulated: row, band } = shunt;
  return describe(before, { kind: 'svc', index, row, band, setting: bs }, vm, false);
}

function describe(
  before: Network,
  device: Pick<Device, 'kind' | 'index' | 'row' | 'band' | 'setting'>,
  value: number,
  isFrozen: boolean,
): DeviceMove[] {
  const { buses, branches, baseMva, case: grid } = before;
  const { kind, index, row, band, setting } = device;
  const inBand = Math.abs(distanceTo(band, value)) <= BAND_TOLERANCE;
  const hunting = isFrozen && !inBand;
  let own: Pick<DeviceMove, 'name' | 'from' | 'to' | 'unit'>;
  if (isShunt(device)) {
    const { bs, switchedShunt } = grid.buses[buses.row[index]];
    const [from, to] = [buses.bs[index], setting].map(
      (whole) => whole * baseMva - bs + (switchedShunt?.mvar ?? 0),
    );
    own = { name: `shunt at bus ${buses.id[index]}`, from, to, unit: 'MVAr' };
  } else {
    const { tap, shift } = branches.sections[index];
    const name = `${kind === 'taps' ? 'tap' : 'phase shifter'} of ${branchName(grid, branches.row[index])}`;
    own =
      kind === 'taps'
        ? { name, from: tap, to: setting, unit: 'p.u.' }
        : { name, from: shift, to: setting, unit: 'deg' };
  }
  if (!hunting && Math.abs(own.to - own.from) <= (kind === 'svc' ? LEAST_MVAR : 0)) return [];
  const scale = row < buses.count ? 1 : baseMva;
  const held: Pick<DeviceMove['holds'], 'name' | 'unit'> =
    row < buses.count
      ? { name: `voltage at bus ${buses.id[row]}`, unit: 'p.u.' }
      : { name: 'flow', unit: row < rowLayout(before).qf ? 'MW' : 'MVAr' };
  const holds = { ...held, value: value * scale, low: band.low * scale, high: band.high * scale };
  return [{ kind, id: deviceId(before, device), ...own, holds, inBand, hunting }];
}

function areaMoves(
  first: OperatingCase,
  last: OperatingCase,
  values: Float64Array,
  loop: InterchangeLoop,
): DeviceMove[] {
  const network = networkOf(last);
  const outputs = [first, last].map(({ dispatch }) => solutionParts(network, dispatch).pg);
  return controlledAreas(network, outputs[1]).flatMap((own): DeviceMove[] => {
    const { area, slackBus, units, exportMw, toleranceMw } = own;
    const [from, to] = outputs.map((pg) => network.baseMva * units.reduce((sum, unit) => sum + pg[unit], 0));
    const value = own.exportAt((row) => values[row]);
    const inBand = isOnSchedule(own, value);
    // An area that cannot keep its schedule is listed even if it could not move.
    if (from === to && inBand) return [];
    const band = { low: exportMw - toleranceMw, high: exportMw + toleranceMw };
    return [
      {
        ...{
          kind: 'interchange',
          id: area,
          name: `slack of area ${area} at bus ${slackBus}`,
          from,
          to,
          unit: 'MW',
        },
        holds: { name: 'net export', value, ...band, unit: 'MW' },
        ...{ inBand, hunting: !inBand && loop.isFrozen(own) },
      },
    ];
  });
}
