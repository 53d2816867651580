import type { Case } from '../../app/grid/case.ts';
import { elementLabel } from '../../app/report/before-after.ts';
import { ABSENT, formatFixed, formatQuantity } from '../../app/report/format.ts';
import type { Fact } from '../ui/facts.ts';
import type { ElementRef } from './graph.ts';
import type { Shading } from './shading.ts';

export interface Description {
  title: string;
  facts: Fact[];
}

const fact = (label: string, value: string): Fact => ({ label, value });

function describeBus({ buses, generators }: Case, id: number): Description {
  const bus = buses.find((candidate) => candidate.id === id);
  if (!bus) return { title: `Bus ${id}`, facts: [] };
  const units = generators.filter((unit) => unit.bus === id && unit.inService);
  const capacity = units.reduce((sum, { pmax }) => sum + pmax, 0);
  return {
    title: elementLabel('Bus', { id, name: bus.name ?? null }),
    facts: [
      fact('Base voltage', formatQuantity(bus.baseKv || null, 'kV')),
      fact('Nominal load', `${formatFixed(bus.pd, 1)} MW, ${formatFixed(bus.qd, 1)} MVAr`),
      fact('Capacity', formatQuantity(units.length > 0 ? capacity : null, 'MW')),
      fact('Voltage limits', `${formatFixed(bus.vmin, 2)} to ${formatFixed(bus.vmax, 2)} p.u.`),
    ],
  };
}

function describeGenerator({ generators }: Case, id: number): Description {
  const { name = null, bus, pmin, pmax, qmin, qmax } = generators[id - 1];
  return {
    title: elementLabel('Generator', { id, name }),
    facts: [
      fact('Bus', String(bus)),
      fact('Active limits', `${formatFixed(pmin, 1)} to ${formatFixed(pmax, 1)} MW`),
      fact('Reactive limits', `${formatFixed(qmin, 1)} to ${formatFixed(qmax, 1)} MVAr`),
    ],
  };
}

function describeBranch({ branches }: Case, id: number): Description {
  const { name = null, from, to, inService, x, rating } = branches[id - 1];
  return {
    title: elementLabel('Branch', { id, name }),
    facts: [
      fact('Buses', `${from} to ${to}${inService ? '' : ', out of service'}`),
      fact('Reactance', formatQuantity(x, 'p.u.')),
      fact('Rating', formatQuantity(rating, 'MVA')),
    ],
  };
}

const DESCRIBERS = { bus: describeBus, generator: describeGenerator, branch: describeBranch };

/** The value that the element is coloured by comes first. */
export function describeElement(grid: Case, { element, id }: ElementRef, shading?: Shading): Description {
  const { title, facts } = DESCRIBERS[element](grid, id);
  const value = shading?.overlay.element === element ? shading.values.get(id) : undefined;
  const shown =
    shading && value !== undefined ? [fact(shading.overlay.label, shading.overlay.format(value))] : [];
  const others = facts.filter(({ label, value }) => value !== ABSENT && label !== shown[0]?.label);
  return { title, facts: [...shown, ...others] };
}
