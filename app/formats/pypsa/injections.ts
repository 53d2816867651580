// PyPSA's generators, storage, links and loads: as rows of the case, each with its MW by snapshot.
import { mean } from '../../base/vectors.ts';
import { type Bus, type Generator, isWeatherDriven } from '../../grid/case.ts';
import { dcLineEnd, fixedUnit } from '../stored-case.ts';
import type { Component, Network } from './network.ts';

/** A generator row, and its values by snapshot. */
export interface Source {
  unit: Generator;
  component: Component;
  mw: Float64Array;
  available?: Float64Array;
  status?: Float64Array;
}

/** What is drawn at a bus, by snapshot. */
export interface Draw {
  bus: Bus;
  component: Component;
  mw: Float64Array;
  mvar?: Float64Array;
}

/** The AC bus that an attribute names. Undefined if it names none, or one of another carrier. */
export type BusOf = (component: Component, attribute: string) => Bus | undefined;

const times = (values: Float64Array, factor: number): Float64Array =>
  values.map((value) => value * factor + 0);
const least = (values: Float64Array): number => values.reduce((low, value) => Math.min(low, value));
const most = (values: Float64Array): number => values.reduce((high, value) => Math.max(high, value));

export const isSolved = (network: Network): boolean =>
  ['generators', 'storage_units'].some((list) => network.series(list, 'p') !== undefined);

/** The result if the network is solved, and otherwise the setpoint. */
function powerOf(component: Component, result = 'p'): Float64Array {
  const setpoint = component.hourly('p_set', 0);
  const values = isSolved(component.network) ? component.hourly(result, 0) : setpoint;
  const activity = component.activity();
  return values.map((value, at) => (activity[at] ? value : 0));
}

/** Models stand a dear generator at each bus for the load that cannot be served. */
export const shedsLoad = (generator: Component): boolean =>
  /^(?:load|load.?shed.*|voll|unserved.*)$/i.test(generator.text('carrier'));

/** `factor` turns the component's own power into what it gives the bus. */
function sourceOf(component: Component, bus: Bus, factor: number, mw: Float64Array): Source {
  const isStorage = component.list === 'storage_units' || component.list === 'stores';
  const capacity = component.capacity('p_nom') * factor;
  const [lower, upper] = [component.hourly('p_min_pu', isStorage ? -1 : 0), component.hourly('p_max_pu', 1)];
  const varies = component.varying('p_max_pu') !== undefined;
  const ends = [least(lower), varies ? Math.max(1, most(upper)) : upper[0]].map(
    (share) => share * capacity + 0 || 0,
  );
  const [linear, quadratic] = ['marginal_cost', 'marginal_cost_quadratic'].map((cost) =>
    mean(component.hourly(cost, 0)),
  );
  const unit: Generator = {
    ...{
      name: component.name,
      component: component.list,
      bus: bus.id,
      fuel: component.text('carrier') || undefined,
    },
    ...(isStorage && { type: 'storage' }),
    ...{ pg: mw[0], pmin: Math.min(...ends), pmax: Math.max(...ends), nominalMw: Math.abs(capacity) },
    ...{
      qg: component.hourly('q_set', 0)[0] * Math.sign(factor) + 0,
      qmin: -Infinity,
      qmax: Infinity,
      vg: bus.vm,
    },
    inService: component.activity().includes(true),
    cost: { kind: 'polynomial', coefficients: [0, linear / factor || 0, quadratic / factor ** 2 || 0] },
  };
  if (capacity === 0) unsized(unit, component, mw);
  const isLimited = capacity > 0 && (varies || (isWeatherDriven(unit) && !isStorage));
  const status =
    component.flag('committable') && isSolved(component.network) ? component.hourly('status', 1) : undefined;
  return { unit, component, mw, status, available: isLimited ? times(upper, capacity) : undefined };
}

/** A store has no rating in MW, and a network that is only for power flows needs none. */
function unsized(unit: Generator, component: Component, mw: Float64Array): void {
  const isForFlows =
    component.network.column('generators', 'p_nom') === undefined && !component.flag('p_nom_extendable');
  const control = component.text('control');
  [unit.pmin, unit.pmax] = [Math.min(0, least(mw)), Math.max(0, most(mw))];
  unit.nominalMw = Math.max(-unit.pmin, unit.pmax);
  const regulates = (isForFlows || !isSolved(component.network)) && (control === 'Slack' || control === 'PV');
  if (regulates) unit.nominalMw = undefined;
  if (regulates && control === 'Slack') [unit.pmin, unit.pmax] = [-Infinity, Infinity];
  unit.inService &&= regulates || unit.nominalMw !== 0 || unit.qg !== 0;
}

export function readInjections(network: Network, busOf: BusOf): { sources: Source[]; draws: Draw[] } {
  const [sources, draws]: [Source[], Draw[]] = [[], []];
  for (const component of ['generators', 'storage_units', 'stores'].flatMap((list) => network.all(list))) {
    const [bus, sign] = [busOf(component, 'bus'), component.number('sign', 1)];
    if (bus && shedsLoad(component)) draws.push({ bus, component, mw: times(powerOf(component), -sign) });
    else if (bus) sources.push(sourceOf(component, bus, sign, times(powerOf(component), sign)));
  }
  for (const component of network.all('loads')) {
    const [bus, factor] = [
      busOf(component, 'bus'),
      -component.number('sign', -1) * Number(component.flag('active', true)),
    ];
    const [mw, mvar] = ['p_set', 'q_set'].map((attribute) => times(component.hourly(attribute, 0), factor));
    if (bus) draws.push({ bus, component, mw, mvar });
  }
  const lines: Source[] = [];
  for (const link of network.all('links')) {
    const ports = portsOf(link, busOf);
    const [from, to] = [0, 1].map((number) => ports.find((port) => port.number === number));
    const isConverter = (carrier: string): boolean => /^(?:hv)?dc$|converter|b2b/i.test(carrier);
    // A link that turns a fuel or stored energy into power is a generator.
    const generates = !from && to && !isConverter(link.text('carrier')) && link.number('p_min_pu', 0) >= 0;
    if (from && to) lines.push(...dcLineOf(link, from, to));
    else if (generates)
      sources.push(sourceOf(link, to.bus, mean(link.hourly('efficiency', 1)), times(to.mw, -1)));
    for (const port of ports) if (port.number > 1 || !((from && to) || generates)) draws.push(port);
  }
  return { sources: [...sources, ...lines], draws };
}

/** What a link draws at each of its AC buses. */
function portsOf(link: Component, busOf: BusOf): (Draw & { number: number })[] {
  const sent = powerOf(link, 'p0');
  const ports: (Draw & { number: number })[] = [];
  for (let number = 0; number < 2 || link.network.column('links', `bus${number}`); number++) {
    const bus = number < 2 || link.text(`bus${number}`) ? busOf(link, `bus${number}`) : undefined;
    const efficiency = link.hourly(number > 1 ? `efficiency${number}` : 'efficiency', 1);
    const mw =
      number === 0
        ? sent
        : (link.varying(`p${number}`) ?? sent.map((value, at) => 0 - value * efficiency[at]));
    if (bus) ports.push({ number, bus, component: link, mw });
  }
  return ports;
}

function dcLineOf(link: Component, from: Draw, to: Draw): Source[] {
  const lossRate = 1 - mean(link.hourly('efficiency', 1));
  return (
    [
      ['from', from],
      ['to', to],
    ] as const
  ).map(([side, port]) => {
    const mw = times(port.mw, -1);
    const end = dcLineEnd({ line: link.name, side, fixedLoss: 0, lossRate });
    const unit = fixedUnit({
      ...end,
      component: 'links',
      bus: port.bus.id,
      pg: mw[0],
      qg: 0,
      vg: port.bus.vm,
      inService: link.activity().includes(true),
    });
    return { unit, component: link, mw };
  });
}
