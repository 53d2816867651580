import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import { type Draft, type Field, POWER_FIELDS, type Reading, type Unit } from './draft.ts';
import { angleRatio, angleRatioByFlows, powerRatio } from './expectation.ts';

export type PowerUnit = 'MW' | 'p.u.';
export type AngleUnit = 'deg' | 'rad';

/** For values whose unit the file does not state. */
export interface UnitOptions {
  powerUnit?: PowerUnit;
  angleUnit?: AngleUnit;
}

/** `layout`: MW and degrees, as our own tables have them, and a dataset folder or a table of loads unless it clearly does not. */
export type SettledBy = 'file' | 'option' | 'network' | 'layout';

export interface Settled<Chosen> {
  unit: Chosen;
  by: SettledBy;
}

interface Question<Chosen> {
  what: string;
  internal: Chosen;
  usual: Chosen;
  /** How many of the usual unit make one of the internal. */
  factor: number;
  flag: string;
}

const SAMPLED_SCENARIOS = 10;
/** Where a ratio lies, on a log scale, between the internal unit (0) and the usual one (1). */
const CLEARLY_INTERNAL = 0.4;
const CLEARLY_USUAL = 0.6;
const INTERNAL_DESPITE_LAYOUT = 0.2;
/** Powers this many times what is expected are likely to be in kW. */
const SUSPICIOUS_RATIO = 100;
const LARGEST_PER_UNIT_VOLTAGE = 3;

/** Converts the reading to p.u. and radians, in place. Null where it has no such values. */
export function settleUnits(
  network: Network,
  reading: Reading,
  options: UnitOptions,
  layoutHasUnits: boolean,
): { power: Settled<PowerUnit> | null; angle: Settled<AngleUnit> | null } {
  const drafts = reading.drafts.filter((draft) => !draft.failure);
  const sample = drafts.slice(0, SAMPLED_SCENARIOS);
  const isGiven = (field: Field): boolean => drafts.some((draft) => draft.given(field));
  const { units, isOurs } = reading;
  const convert = (field: Field, unit: Unit): void => scale(drafts, field, unitSize(network, unit));

  const powers = POWER_FIELDS.filter(isGiven);
  const unstated = powers.filter((field) => !units[field]);
  const stated = powers.map((field) => units[field]).find(Boolean);
  let power: Settled<PowerUnit> | null = stated
    ? { unit: stated === 'p.u.' ? stated : 'MW', by: 'file' }
    : null;
  let fallback = stated;
  if (unstated.length > 0) {
    const ratio = powerRatio(network, sample, unstated);
    const question = {
      what: 'powers',
      internal: 'p.u.',
      usual: 'MW',
      factor: network.baseMva,
      flag: '--power-unit',
    } as const;
    if (options.powerUnit || !stated || (ratio !== undefined && stated !== 'kW')) {
      power = options.powerUnit
        ? { unit: options.powerUnit, by: 'option' }
        : isOurs
          ? { unit: 'MW', by: 'layout' }
          : decide(reading, question, ratio, layoutHasUnits || isAllZero(drafts, unstated));
      fallback = power.unit;
      if ((ratio ?? 0) > SUSPICIOUS_RATIO * network.baseMva)
        throw new InputError(
          'the powers are far too large for this case; if they are in kW, say so in the header, as in "pg_1 (kW)"',
          { file: reading.file },
        );
    }
  }
  for (const field of powers) convert(field, units[field] ?? fallback ?? 'p.u.');

  if (isGiven('vm')) convertMagnitudes(network, reading, drafts);
  if (!isGiven('va')) return { power, angle: null };
  const angle = settleAngles(network, reading, sample, options, layoutHasUnits);
  convert('va', angle.unit);
  return { power, angle };
}

function settleAngles(
  network: Network,
  reading: Reading,
  sample: Draft[],
  { angleUnit }: UnitOptions,
  layoutHasUnits: boolean,
): Settled<AngleUnit> {
  const stated = reading.units.va;
  if (stated === 'deg' || stated === 'rad') return { unit: stated, by: 'file' };
  if (angleUnit) return { unit: angleUnit, by: 'option' };
  if (reading.isOurs) return { unit: 'deg', by: 'layout' };
  const question = {
    what: 'angles',
    internal: 'rad',
    usual: 'deg',
    factor: 1 / RADIANS_PER_DEGREE,
    flag: '--angle-unit',
  } as const;
  const ratio = angleRatioByFlows(network, sample) ?? angleRatio(network, sample);
  return decide(reading, question, ratio, layoutHasUnits || isAllZero(sample, ['va']));
}

function decide<Chosen extends Unit>(
  { file, warnings }: Reading,
  question: Question<Chosen>,
  ratio: number | undefined,
  presumeUsual: boolean,
): Settled<Chosen> {
  const { what, internal, usual, factor, flag } = question;
  const position = factor === 1 ? 1 : Math.log(ratio ?? NaN) / Math.log(factor);
  if (position >= CLEARLY_USUAL) return { unit: usual, by: 'network' };
  if (position <= (presumeUsual ? INTERNAL_DESPITE_LAYOUT : CLEARLY_INTERNAL)) {
    warnings.push(`The ${what} are read as ${internal}, since only that fits the network.`);
    return { unit: internal, by: 'network' };
  }
  if (!presumeUsual)
    throw new InputError(
      `the network does not settle whether the ${what} are in ${usual} or ${internal}; put the unit in the header, or choose it (${flag})`,
      { file },
    );
  if (ratio !== undefined)
    warnings.push(`The ${what} are small for this network; they are read as ${usual}.`);
  return { unit: usual, by: 'layout' };
}

function isAllZero(drafts: Draft[], fields: Field[]): boolean {
  return !drafts.some((draft) => fields.some((field) => draft.given(field)?.some(Boolean)));
}

/** How many of the unit make 1 p.u. or 1 radian. */
function unitSize({ baseMva }: Network, unit: Unit): number {
  const sizes: Partial<Record<Unit, number>> = {
    MW: baseMva,
    kW: 1000 * baseMva,
    deg: 1 / RADIANS_PER_DEGREE,
    '%': 100,
  };
  return sizes[unit] ?? 1;
}

function scale(drafts: Draft[], field: Field, divisor: number): void {
  for (const draft of divisor === 1 ? [] : drafts) {
    const values = draft.given(field) ?? [];
    for (let at = 0; at < values.length; at++) values[at] /= divisor;
    for (const entry of draft.outside) if (entry.field === field) entry.value /= divisor;
  }
}

function convertMagnitudes(network: Network, { file, units }: Reading, drafts: Draft[]): void {
  scale(drafts, 'vm', unitSize(network, units.vm ?? 'p.u.'));
  for (const draft of drafts) {
    draft.given('vm')?.forEach((value, bus, values) => {
      const { id, baseKv } = network.case.buses[network.buses.row[bus]];
      const refuse = (reason: string): never => {
        throw new InputError(reason, {
          file,
          at: draft.id ? `scenario ${draft.id}, bus ${id}` : `bus ${id}`,
        });
      };
      if (units.vm === 'kV' && !Number.isNaN(value))
        values[bus] /= baseKv || refuse('the voltage is in kV, but the case gives no base voltage');
      if (values[bus] < 0 || values[bus] > LARGEST_PER_UNIT_VOLTAGE)
        refuse(
          `${value} is no voltage magnitude in ${units.vm ?? 'p.u.; if it is in kV, say so in the header, as in "vm (kV)"'}`,
        );
    });
  }
}
