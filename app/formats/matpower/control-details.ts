// The tables in which a MATPOWER file keeps a case's controls.
import type { Branch, Bus, Generator } from '../../grid/case.ts';
import type { DetailTable } from './details.ts';

export const BUS_CONTROLS: DetailTable<Bus>[] = [
  {
    field: 'bus_shunt_control',
    columns: 'regulated_bus Vlow Vhigh',
    write: ({ switchedShunt: { control } = {} }) => control && [control.bus, control.low, control.high],
    read: ([bus, low, high], { switchedShunt }) => ({
      switchedShunt: switchedShunt && { ...switchedShunt, control: { bus, low, high } },
    }),
  },
  {
    field: 'bus_emergency_limits',
    columns: 'Vmax Vmin',
    write: ({ vmin, vmax, emergencyVmin, emergencyVmax }) =>
      (emergencyVmin ?? emergencyVmax) !== undefined && [emergencyVmax ?? vmax, emergencyVmin ?? vmin],
    read: ([high, low], { vmin, vmax }) => ({
      emergencyVmin: low === vmin ? undefined : low,
      emergencyVmax: high === vmax ? undefined : high,
    }),
  },
  {
    field: 'bus_load_model',
    columns: 'P_power P_current P_admittance Q_power Q_current Q_admittance',
    write: ({ loadModel }) => loadModel && [...loadModel.p, ...loadModel.q],
    read: ([pl, ip, yp, ql, iq, yq]) => ({ loadModel: { p: [pl, ip, yp], q: [ql, iq, yq] } }),
  },
  {
    field: 'bus_load_parts',
    columns: 'Pd Qd area zone scalable',
    write: ({ loadParts }) =>
      loadParts?.flatMap(({ pd, qd, area, zone, scalable }) => [pd, qd, area, zone, Number(scalable)]),
    read: (values) => ({
      loadParts: Array.from({ length: Math.floor(values.length / 5) }, (_, part) => {
        const [pd, qd, area, zone, scalable] = values.slice(5 * part);
        return { pd, qd, area, zone, scalable: scalable > 0 };
      }),
    }),
  },
];

const COMPENSATORS = ['statcom', 'svc', 'vsc'] as const;

export const GENERATOR_CONTROLS: DetailTable<Generator>[] = [
  {
    field: 'gen_remote_regulation',
    columns: 'regulated_bus Vset',
    write: ({ regulates }) => regulates && [regulates.bus, regulates.setpoint],
    read: ([bus, setpoint]) => ({ regulates: { bus, setpoint } }),
  },
  {
    field: 'gen_reactive_share',
    columns: 'percent',
    write: ({ reactiveShare }) => reactiveShare !== undefined && [reactiveShare],
    read: ([share], _, refuse) => (share > 0 ? { reactiveShare: share } : refuse('a share must be positive')),
  },
  {
    field: 'gen_compensator',
    columns: '1_statcom_2_svc_3_vsc',
    write: ({ compensator }) => compensator && [COMPENSATORS.indexOf(compensator) + 1],
    read: ([code], _, refuse) => ({
      compensator: COMPENSATORS[code - 1] ?? refuse('the kind must be 1, 2 or 3'),
    }),
  },
];

export const BRANCH_CONTROLS: DetailTable<Branch>[] = [
  {
    field: 'branch_voltage_control',
    columns: 'regulated_bus Vlow Vhigh',
    write: ({ control }) => control?.holds === 'voltage' && [control.bus, control.low, control.high],
    read: ([bus, low, high]) => ({ control: { holds: 'voltage', bus, low, high } }),
  },
  {
    field: 'branch_mvar_control',
    columns: 'Qlow Qhigh',
    write: ({ control }) => control?.holds === 'mvar' && [control.low, control.high],
    read: ([low, high]) => ({ control: { holds: 'mvar', low, high } }),
  },
  {
    field: 'branch_mw_control',
    columns: 'Plow Phigh shift_min shift_max',
    write: ({ control }) =>
      control?.holds === 'mw' && [control.low, control.high, control.shiftMin, control.shiftMax],
    read: ([low, high, shiftMin, shiftMax]) => ({ control: { holds: 'mw', low, high, shiftMin, shiftMax } }),
  },
  {
    field: 'branch_metered_end',
    columns: 'is_to_end',
    write: ({ meteredAtTo }) => meteredAtTo && [1],
    read: ([isTo]) => ({ meteredAtTo: isTo > 0 }),
  },
];
