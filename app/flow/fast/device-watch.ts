// After a contingency the fast power flow moves only the continuous shunts. This tells whether any other device would move.
import { solutionParts } from '../../grid/solution.ts';
import { BAND_TOLERANCE, distanceTo } from '../devices/band-loop.ts';
import { deviceId, type DeviceMove, shuntMove } from '../devices/device-moves.ts';
import type { Device } from '../devices/devices.ts';
import {
  type ControlledArea,
  controlledAreas,
  InterchangeLoop,
  isOnSchedule,
} from '../devices/interchange.ts';
import { shuntInjection } from '../flow-solution.ts';
import { deviceLoops, type SolvedFlow } from '../planner-flow.ts';
import type { FlowRules } from '../targets.ts';
import type { OutageFlow } from './outage-flow.ts';
import { PhasorReadings } from './phasor-readings.ts';

export class DeviceWatch {
  private readonly intact: SolvedFlow;
  private readonly fast: OutageFlow;
  private readonly readings: PhasorReadings;
  private readonly devices: Device[] = [];
  private readonly areas: ControlledArea[] = [];

  constructor(intact: SolvedFlow, fast: OutageFlow, rules: FlowRules) {
    const { network, posed, solution, movedDevices } = intact;
    this.intact = intact;
    this.fast = fast;
    this.readings = new PhasorReadings(fast.grid, intact.values);
    const isFree = (device: Device): boolean =>
      !movedDevices.some(
        ({ hunting, kind, id }) => hunting && kind === device.kind && id === deviceId(network, device),
      );
    for (const loop of deviceLoops(posed, rules)) {
      if (loop instanceof InterchangeLoop)
        this.areas = controlledAreas(network, solutionParts(network, solution).pg);
      else this.devices = this.devices.concat(loop.devicesOf(intact).filter(isFree));
    }
  }

  /** The moves at the fast flow's last solution. Undefined if a device is due to move that it cannot move. */
  moves(): DeviceMove[] | undefined {
    const { readings, intact } = this;
    const { shunts, control, reactive } = this.fast;
    const isOff = (area: ControlledArea): boolean =>
      !isOnSchedule(
        area,
        area.exportAt((row) => readings.row(row)),
      );
    if (this.devices.some((device) => this.mayMove(device)) || this.areas.some(isOff)) return undefined;
    return shunts.flatMap((shunt) => {
      const { bus, regulated } = shunt;
      if (readings.dead[bus]) return [];
      const added = shuntInjection(control, bus, reactive[bus]) / readings.vm[bus] ** 2;
      return shuntMove(intact.network, shunt, intact.network.buses.bs[bus] + added, readings.vm[regulated]);
    });
  }

  private mayMove({ kind, index, row, band, steps, setting }: Device): boolean {
    const { readings } = this;
    const isOut = kind === 'taps' || kind === 'shifters' ? !readings.closed[index] : readings.dead[index];
    if (isOut) return false;
    const [before, after] = [this.intact.values[row], readings.row(row)].map((value) =>
      distanceTo(band, value),
    );
    if (Math.abs(after) <= BAND_TOLERANCE) return false;
    // One that could not reach its band before is still at its end, or still without effect on a voltage that is held.
    const isAtEnd = setting <= steps[0] + 1e-9 || setting >= steps[steps.length - 1] - 1e-9;
    const wasOut = Math.abs(before) > BAND_TOLERANCE && before * after > 0;
    return !(wasOut && (isAtEnd || Math.abs(after - before) <= BAND_TOLERANCE));
  }
}
