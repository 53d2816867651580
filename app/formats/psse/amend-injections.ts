// The loads and shunts of projects that have records of their own. Otherwise a new load would scale the others at its
// bus, and a capacitor that is switched out would come back as a reactor beside it.
import type { Bus, Case } from '../../grid/case.ts';
import { type Amendment, NEGLIGIBLE } from './amendment.ts';
import type { RawCase } from './raw-case.ts';
import type { RawRecord } from './records.ts';

const KINDS = {
  'add load': { section: 'load', id: 'loadid', fields: ['pl', 'ql'], parts: ['pd', 'qd'] },
  'add shunt': { section: 'fixshunt', id: 'shntid', fields: ['gl', 'bl'], parts: ['gs', 'bs'] },
} as const;

interface Injection {
  kind: (typeof KINDS)[keyof typeof KINDS];
  bus: Bus;
  /** MW and MVAr. */
  amounts: [number, number];
  /** The file's record that it changes. Without one it is a new load. */
  record?: RawRecord;
}

export function injectionsOf({ grid, file, loads }: RawCase, { projects = [] }: Case): Injection[] {
  return projects
    .flatMap(({ changes }) => changes)
    .flatMap(({ change, bus: id, unit, mw = 0, mvar = 0 }): Injection[] => {
      if (change !== 'add load' && change !== 'add shunt') return [];
      const [kind, bus] = [KINDS[change], grid.buses.find((own) => own.id === id)];
      const [record] =
        file[kind.section].find(([own]) => own.number('ibus') === id && own.id(kind.id) === unit) ?? [];
      const isOwn = bus && (record || (change === 'add load' && loads.has(bus) && mw > 0));
      return isOwn ? [{ kind, bus, amounts: [mw, mvar], record }] : [];
    });
}

export function withoutInjections(raw: RawCase, solved: Case): Case {
  const buses = [...solved.buses];
  for (const { kind, bus, amounts } of injectionsOf(raw, solved)) {
    const row = raw.grid.buses.indexOf(bus);
    buses[row] = { ...buses[row] };
    kind.parts.forEach((part, at) => (buses[row][part] -= amounts[at]));
  }
  return { ...solved, buses };
}

export function addInjection(amendment: Amendment, { kind, bus, amounts, record }: Injection): void {
  if (!record) {
    const { id: ibus, area, zone, owner = 1 } = bus;
    const [pl, ql] = amounts;
    return amendment.add('load', 'loadid', {
      ibus,
      stat: 1,
      area,
      zone,
      pl,
      ql,
      ip: 0,
      iq: 0,
      yp: 0,
      yq: 0,
      owner,
    });
  }
  const isOn = amendment.number(record, 'stat', 1) !== 0;
  const values = kind.fields.map((field, at) => amounts[at] + (isOn ? amendment.number(record, field) : 0));
  const isEmpty = Math.hypot(...values) < NEGLIGIBLE && !hasOtherTerms(record);
  amendment.set(record, 'stat', Number(!isEmpty), 1);
  if (!isEmpty) kind.fields.forEach((field, at) => amendment.set(record, field, values[at]));
}

/** Beside its constant power. */
export const hasOtherTerms = (load: RawRecord): boolean =>
  ['ip', 'iq', 'yp', 'yq', 'dgenp'].some((field) => load.number(field, 0) !== 0);
