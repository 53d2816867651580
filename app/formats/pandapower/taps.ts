import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import { costAt, type TapRange } from '../../grid/case.ts';
import { isObject } from '../bytes/json.ts';
import type { Row } from './frames.ts';
import type { NetCase } from './net-case.ts';

/** What a tap changer does to the voltage of the winding on its side. */
export interface Tap {
  side: string;
  ratio: number;
  /** Degrees. */
  angle: number;
  /** Of `ratio`, where stepping changes nothing else. */
  range?: TapRange;
}

export function tapsOf(row: Row): Tap[] {
  const entry = tableEntry(row);
  const first = entry && {
    side: row.text('tap_side'),
    ratio: entry.number('voltage_ratio', 1),
    angle: entry.number('angle_deg', 0),
  };
  return [first ?? steppedTap(row, 'tap'), steppedTap(row, 'tap2')].filter((tap) => tap !== undefined);
}

function steppedTap(row: Row, prefix: string): Tap | undefined {
  const isOlder = row.value(`${prefix}_changer_type`) === undefined;
  const kind = isOlder
    ? row.flag(`${prefix}_phase_shifter`)
      ? 'Ideal'
      : 'Ratio'
    : row.text(`${prefix}_changer_type`);
  const steps = row.number(`${prefix}_pos`, NaN) - row.number(`${prefix}_neutral`, NaN);
  if (Number.isNaN(steps) || !['Ratio', 'Symmetrical', 'Ideal'].includes(kind)) return undefined;
  const side = row.text(`${prefix}_side`);
  const [change, degrees] = [
    (steps * row.number(`${prefix}_step_percent`, 0)) / 100,
    row.number(`${prefix}_step_degree`, 0),
  ];
  if (kind === 'Ideal')
    return { side, ratio: 1, angle: steps * degrees || (2 * Math.asin(change / 2)) / RADIANS_PER_DEGREE };
  const [real, imaginary] = [
    1 + change * Math.cos(degrees * RADIANS_PER_DEGREE),
    change * Math.sin(degrees * RADIANS_PER_DEGREE),
  ];
  return {
    side,
    ratio: Math.hypot(real, imaginary),
    angle: Math.atan2(imaginary, real) / RADIANS_PER_DEGREE,
    range: degrees === 0 && !row.flag('tap_dependent_impedance') ? ratioRange(row, prefix) : undefined,
  };
}

function ratioRange(row: Row, prefix: string): TapRange | undefined {
  const [first, last, neutral, percent] = ['min', 'max', 'neutral', 'step_percent'].map((column) =>
    row.number(`${prefix}_${column}`, NaN),
  );
  const ratios = [first, last].map((position) => 1 + ((position - neutral) * percent) / 100);
  const [min, max] = [Math.min(...ratios), Math.max(...ratios)];
  return min > 0 && min < max ? { min, max, positions: Math.abs(last - first) + 1 } : undefined;
}

function tableEntry(row: Row): Row | undefined {
  if (!row.flag('tap_dependency_table')) return undefined;
  const [id, step] = [row.number('id_characteristic_table'), row.number('tap_pos')];
  const entry = row.net
    .rows('trafo_characteristic_table')
    .find((entry) => entry.value('id_characteristic') === id && entry.value('step') === step);
  return entry ?? row.refuse(`its characteristic table has no step ${step}`);
}

/** A short-circuit voltage in percent, at the present tap position where it depends on that. */
export function percentAtTap(built: NetCase, row: Row, column: string): number {
  const curveId = row.flag('tap_dependent_impedance') ? row.number(`${column}_characteristic`, NaN) : NaN;
  if (Number.isNaN(curveId)) return (tableEntry(row) ?? row).number(column, row.number(column));
  const curve = row.net.unwrap(row.net.row('characteristic', curveId)?.value('object'));
  const [steps, values] = ['x_vals', 'y_vals'].map((key) =>
    isObject(curve) ? row.net.unwrap(curve[key]) : undefined,
  );
  if (!Array.isArray(steps) || !Array.isArray(values))
    return row.refuse(`the characteristic of ${column} is missing`);
  const position = row.number('tap_pos');
  if (!steps.includes(position))
    built.note(row, 'An impedance that depends on the tap is interpolated linearly');
  const points = steps.map((step, at) => ({ power: Number(step), cost: Number(values[at]) }));
  return costAt({ kind: 'piecewise', points }, position);
}
