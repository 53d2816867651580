// A case's controls as data: what each holds, where, and within which band. Buses go by number, powers are in MW and MVAr.

/** The devices that can follow their bands. `svc` is the continuous shunts, and `shunts` the stepped ones. */
export const CONTROL_KINDS = ['svc', 'shunts', 'taps', 'shifters', 'interchange'] as const;
export type ControlKind = (typeof CONTROL_KINDS)[number];

export interface Band {
  low: number;
  high: number;
}

/** Keeps the voltage of a bus within a band, in p.u. */
export interface VoltageBand extends Band {
  bus: number;
}

/** A generator holds this bus at `setpoint` p.u., in place of its own. */
export interface RemoteRegulation {
  bus: number;
  setpoint: number;
}

/** A transformer's ratio holds a voltage or its MVAr, and its angle holds its MW. Flows are those into the from end. */
export type TransformerControl =
  | ({ holds: 'voltage' } & VoltageBand)
  | ({ holds: 'mvar' } & Band)
  | ({ holds: 'mw'; shiftMin: number; shiftMax: number } & Band);

/** The generators at `slackBus` move until the area's net export is within the tolerance of its schedule. */
export interface AreaInterchange {
  area: number;
  slackBus: number;
  exportMw: number;
  toleranceMw: number;
}

/** What a load draws at 1 p.u. as constant power, as constant current and as constant admittance. */
export type LoadTerms = [power: number, current: number, admittance: number];

/** How a bus's load follows its voltage. It gives the shape only: the bus's `pd` and `qd` are drawn at its `vm`. */
export type LoadModel = Record<'p' | 'q', LoadTerms>;

export const drawnAt = ([power, current, admittance]: LoadTerms, vm: number): number =>
  power + vm * (current + vm * admittance);

/** The entry of `Case.unapplied` that interchange control removes. */
export const INTERCHANGE_UNAPPLIED = 'area interchange schedules';
