// Moves the devices of one kind into their bands. A round is planned on the linearised power flow, one step at a time,
// so that each device sees what the others have done already.
import { clamp } from '../../base/vectors.ts';
import { withSettings } from '../../grid/conditions.ts';
import type { Band } from '../../grid/controls.ts';
import type { Network } from '../../grid/network.ts';
import { rowLayout } from '../../grid/rows.ts';
import type { BusFlow } from '../bus-flow.ts';
import type { OperatingCase } from '../operating-case.ts';
import type { OuterLoop } from '../outer-loops.ts';
import type { PosedFlow } from '../pose-flow.ts';
import { type DeviceMove, deviceId } from './device-moves.ts';
import type { Device, DeviceScope } from './devices.ts';

/** p.u. by which a value may lie outside its band. */
export const BAND_TOLERANCE = 1e-6;
/** Of a setting. Files round them to about this. */
const SAME_SETTING = 2e-5;
const STEPS_PER_ROUND = 3;
/** Continuous devices settle among themselves in so many passes over the linear model. */
const CONTINUOUS_PASSES = 50;
const DEGREES_PER_ROUND = 15;
/** After the first number of reversals a device moves only if that brings it closer, and after the second not at all. */
const REVERSALS = { wary: 2, most: 8, mostIfContinuous: 12 };

export const distanceTo = ({ low, high }: Band, value: number): number => clamp(value, low, high) - value;

interface History {
  start: number;
  direction: number;
  reversals: number;
  isFrozen: boolean;
  /** Until then a frozen device is asked again, since the others may have made its next step the nearer one. */
  isFinal: boolean;
}

export class BandLoop implements OuterLoop<PosedFlow> {
  readonly devicesOf: (scope: DeviceScope) => Device[];
  private readonly frozenBefore: readonly DeviceMove[];
  private readonly histories = new Map<number, History>();

  constructor(devicesOf: BandLoop['devicesOf'], frozen: readonly DeviceMove[] = []) {
    this.devicesOf = devicesOf;
    this.frozenBefore = frozen;
  }

  /** It was stopped because it kept reversing. */
  isFrozen({ index }: Device): boolean {
    return this.histories.get(index)?.isFrozen ?? false;
  }

  revise(posed: OperatingCase, { flow }: PosedFlow): OperatingCase | undefined {
    const devices = this.devicesOf(flow);
    const settings = this.plan(devices, flow);
    const moved = devices.flatMap((device, at) => {
      const direction = Math.sign(settings[at] - device.setting);
      if (direction === 0) return [];
      const history = this.historyOf(device, flow.network);
      if (direction === -history.direction) history.reversals++;
      history.direction = direction;
      return [{ ...device, setting: settings[at] }];
    });
    if (moved.length === 0) return undefined;
    const { kind } = moved[0];
    const changes = withSettings(
      posed.changes,
      kind === 'taps'
        ? { taps: moved.map(({ index, setting }) => ({ branch: index, tap: setting })) }
        : kind === 'shifters'
          ? { shifts: moved.map(({ index, setting }) => ({ branch: index, shift: setting })) }
          : { shunts: moved.map(({ index, setting }) => ({ bus: index, bs: setting })) },
    );
    return { ...posed, changes };
  }

  private historyOf(device: Device, network: Network): History {
    const known = this.histories.get(device.index);
    if (known) return known;
    const id = deviceId(network, device);
    const isFrozen = this.frozenBefore.some(
      (own) => own.hunting && own.kind === device.kind && own.id === id,
    );
    const history = { start: device.setting, direction: 0, reversals: 0, isFrozen, isFinal: isFrozen };
    this.histories.set(device.index, history);
    return history;
  }

  /** The settings for the next round. */
  private plan(devices: Device[], flow: BusFlow): number[] {
    const settings = devices.map(({ setting }) => setting);
    const values = devices.map(({ row }) => flow.values[row]);
    const histories = devices.map((device) => this.historyOf(device, flow.network));
    const effectsOf = effectsOn(devices, flow);
    const gangs = [...Map.groupBy(devices.keys(), (at) => devices[at].gang).values()];
    const passes = devices[0]?.continuous ? CONTINUOUS_PASSES : STEPS_PER_ROUND;
    const nextSetting = (at: number, need: number, gang: number[]): number => {
      const [device, history, setting] = [devices[at], histories[at], settings[at]];
      const effect = effectsOf(at)[at];
      if (!(Math.abs(effect) >= device.leastEffect)) return setting;
      const wanted = device.continuous
        ? continuousSetting(device, history, setting, setting + need / effect)
        : nextStep(device.steps, setting, need / effect);
      const direction = Math.sign(wanted - setting);
      // Within a round, a stepped device keeps its direction.
      if (!device.continuous && direction === -Math.sign(setting - device.setting)) return setting;
      history.isFrozen = false;
      if (direction === 0 || direction !== -history.direction) return wanted;
      const together = gang.reduce((sum, member) => sum + effectsOf(member)[at], 0);
      const after = distanceTo(device.band, values[at] + together * (wanted - setting));
      const { wary, most, mostIfContinuous } = REVERSALS;
      const isNoCloser = !device.continuous && history.reversals >= wary && Math.abs(after) >= Math.abs(need);
      history.isFinal = history.reversals >= (device.continuous ? mostIfContinuous : most);
      history.isFrozen = history.isFinal || isNoCloser;
      return history.isFrozen ? setting : wanted;
    };
    for (let pass = 0, isMoving = true; isMoving && pass < passes; pass++) {
      isMoving = false;
      for (const gang of gangs) {
        const wanted = gang.map((at) => {
          const need = needOf(devices[at], histories[at], settings[at], values[at]);
          return histories[at].isFinal || Math.abs(need) <= BAND_TOLERANCE
            ? settings[at]
            : nextSetting(at, need, gang);
        });
        gang.forEach((at, member) => {
          const change = wanted[member] - settings[at];
          if (change === 0) return;
          effectsOf(at).forEach((effect, other) => (values[other] += effect * change));
          settings[at] = wanted[member];
          isMoving = true;
        });
      }
    }
    return settings;
  }
}

/** The change that a device seeks in its row. A shifter that must move aims at the middle of its band. */
function needOf({ kind, band }: Device, { start }: History, setting: number, value: number): number {
  // A continuous shunt goes only as far as the edge that it set out for.
  if (kind === 'svc' && setting !== start) return (setting > start ? band.low : band.high) - value;
  const distance = distanceTo(band, value);
  return kind === 'shifters' && Math.abs(distance) > BAND_TOLERANCE
    ? (band.low + band.high) / 2 - value
    : distance;
}

function continuousSetting(device: Device, { start }: History, setting: number, wanted: number): number {
  const { kind, steps } = device;
  const within = clamp(wanted, Math.min(steps[0], start), Math.max(steps[steps.length - 1], start));
  if (kind === 'shifters')
    return clamp(within, device.setting - DEGREES_PER_ROUND, device.setting + DEGREES_PER_ROUND);
  return (within - start) * (setting - start) < 0 ? start : within;
}

function nextStep(steps: number[], setting: number, direction: number): number {
  const next =
    direction > 0
      ? steps.find((step) => step > setting + SAME_SETTING)
      : steps.findLast((step) => step < setting - SAME_SETTING);
  return next ?? setting;
}

/** For a device, how a unit of its setting changes the row of each. It is worked out when first asked for. */
function effectsOn(devices: Device[], flow: BusFlow): (at: number) => Float64Array {
  const { network, powerFlow, problem, state } = flow;
  const layout = rowLayout(network);
  const known: Float64Array[] = [];
  let respond: ReturnType<typeof powerFlow.linearise> | undefined;
  const find = (device: Device): Float64Array => {
    const slopes = device.slopes(state);
    const injections = new Float64Array(state.length);
    for (const [row, slope] of slopes) {
      if (row < layout.q) injections[2 * (row - layout.p)] -= slope;
      else if (row < layout.pf) injections[2 * (row - layout.q) + 1] -= slope;
    }
    let change = (respond ??= powerFlow.linearise(problem))(injections);
    if (devices.some(({ row }) => row >= layout.pf)) {
      const ofState = change;
      powerFlow.equations.multiply(ofState, (change = new Float64Array(layout.count)));
      for (const [row, slope] of slopes) change[row] += slope;
    }
    return Float64Array.from(devices, ({ row }) => change[row]);
  };
  return (at) => (known[at] ??= find(devices[at]));
}
