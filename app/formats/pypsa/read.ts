// A PyPSA network as a case. It holds the first snapshot, and if the network is solved brings all of them as tables.
import { InputError } from '../../base/errors.ts';
import { countOf, nameSome } from '../../base/wording.ts';
import type { Bus, Case } from '../../grid/case.ts';
import { fileStem, quote } from '../bytes/text.ts';
import { leaveUnapplied } from '../stored-case.ts';
import { USUAL_POWER_FACTOR, withPowerFactor } from './assumptions.ts';
import { BASE_MVA, lineOf, transformerOf } from './branches.ts';
import { type BusOf, type Draw, isSolved, readInjections, shedsLoad, type Source } from './injections.ts';
import { type Component, Network, type Snapshot, type StoredNetwork } from './network.ts';
import { ownTablesOf } from './own-tables.ts';

const USUAL_VOLTAGES = { vmin: 0.9, vmax: 1.1 };

export function readPypsa(stored: StoredNetwork): Case {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file: stored.path });
  };
  const { lists, snapshots, path } = stored;
  if (lists.has('scenarios') || lists.get('buses')?.columns.has('scenario'))
    refuse('a network with scenarios is not read; export one of them with get_scenario()');
  if (lists.get('processes')?.names.length) refuse('processes are not read; model them as links');
  if (snapshots.length === 0) refuse('the network has no snapshots');
  const network = new Network(stored);
  const name = fileStem(path.replace(/[/\\]+$/, ''));
  const grid: Case = { name, baseMva: BASE_MVA, buses: [], generators: [], branches: [], warnings: [] };
  const busOf = addBuses(grid, network);

  const branches = [...network.all('lines'), ...network.all('transformers')].filter((branch) => {
    const [from, to] = [busOf(branch, 'bus0'), busOf(branch, 'bus1')];
    if (!from !== !to) branch.refuse('it joins an AC bus to a DC bus');
    if (from && to) grid.branches.push((branch.list === 'lines' ? lineOf : transformerOf)(branch, from, to));
    return from;
  });
  for (const shunt of network.all('shunt_impedances')) {
    const bus = busOf(shunt, 'bus');
    if (!bus || !shunt.flag('active', true)) continue;
    bus.gs += shunt.number('g', 0) * bus.baseKv ** 2;
    bus.bs += shunt.number('b', 0) * bus.baseKv ** 2;
  }
  const { sources, draws } = readInjections(network, busOf);
  grid.generators = sources.map(({ unit }) => unit);
  for (const { bus, mw, mvar } of draws) [bus.pd, bus.qd] = [bus.pd + mw[0], bus.qd + (mvar?.[0] ?? 0)];
  setControls(grid, network, sources);
  if (isSolved(network)) grid.ownTables = ownTablesOf(grid, snapshots, { sources, draws, branches });
  grid.pypsa = {
    snapshots: snapshots.map(({ time }) => time),
    ...(stepHoursOf(snapshots) > 1 && { stepHours: stepHoursOf(snapshots) }),
    margins: branches.map((branch) =>
      branch.hourly('s_max_pu', 1).reduce((least, share) => Math.min(least, share)),
    ),
  };
  nameWhatIsLeft(grid, network, { sources, draws, branches });
  return withPowerFactor(grid, USUAL_POWER_FACTOR);
}

/** Buses are numbered in their order. Those of hydrogen, heat, batteries or a DC grid stay, but isolated. */
function addBuses(grid: Case, network: Network): BusOf {
  const branches = [...network.all('lines'), ...network.all('transformers')];
  const wired = new Set(branches.flatMap((branch) => [branch.text('bus0'), branch.text('bus1')]));
  const all = network.all('buses');
  const countries = [...new Set(all.map((bus) => bus.text('country')))].filter(Boolean);
  if (countries.length > 0)
    grid.areaNames = Object.fromEntries(countries.map((country, at) => [at + 1, country]));
  const isPlaced = all.some((bus) => bus.number('x', 0) !== 0 || bus.number('y', 0) !== 0);
  let unlimited = 0;
  grid.buses = all.map((bus, row): Bus => {
    const carrier = bus.text('carrier') || 'AC';
    const isAc = carrier === 'AC' || (carrier !== 'DC' && wired.has(bus.name));
    const [low, high] = [bus.number('v_mag_pu_min', 0), bus.number('v_mag_pu_max', Infinity)];
    unlimited += Number(isAc && (low === 0 || high === Infinity));
    const baseKv = bus.number('v_nom', 1);
    if (!(baseKv > 0)) bus.refuse('its v_nom must be above 0');
    return {
      ...{ id: row + 1, name: bus.name, type: isAc ? 'pq' : 'isolated', pd: 0, qd: 0, gs: 0, bs: 0, baseKv },
      ...{ vm: bus.hourly('v_mag_pu_set', 1)[0], va: (bus.hourly('v_ang', 0)[0] * 180) / Math.PI },
      ...{ vmin: low || USUAL_VOLTAGES.vmin, vmax: high < Infinity ? high : USUAL_VOLTAGES.vmax },
      ...{ area: countries.indexOf(bus.text('country')) + 1 || countries.length + 1, zone: 1 },
      ...(isPlaced && { position: { x: bus.number('x', 0), y: bus.number('y', 0) } }),
    };
  });
  if (unlimited > 0)
    grid.assumed = [
      `Voltage limits of ${USUAL_VOLTAGES.vmin} to ${USUAL_VOLTAGES.vmax} p.u. are assumed at ${countOf(unlimited, 'bus', 'buses')}.`,
    ];
  const byName = new Map(grid.buses.map((bus) => [bus.name, bus]));
  return (component, attribute) => {
    const name = component.text(attribute);
    const bus =
      byName.get(name) ?? component.refuse(`its ${attribute}, ${quote(name)}, is not among the buses`);
    return bus.type === 'isolated' ? undefined : bus;
  };
}

/** An optimisation has no use for PyPSA's controls. Where it left them all at PQ, every generator holds its voltage. */
function setControls(grid: Case, network: Network, sources: Source[]): void {
  const running = sources.filter(({ unit }) => unit.inService && !unit.dcLine);
  const isOptimised = isSolved(network) && network.column('generators', 'p_nom_opt') !== undefined;
  const holdAll =
    isOptimised &&
    !running.some(({ component, unit }) => component.text('control') === 'PV' || unit.qg !== 0);
  if (holdAll)
    grid.warnings.push('No generator is PV, so in a power flow each holds the v_mag_pu_set of its bus.');
  for (const { unit, component } of running) {
    const [bus, control] = [grid.buses[unit.bus - 1], component.text('control')];
    if (control === 'Slack') bus.type = 'reference';
    else if (bus.type === 'pq' && (holdAll || control === 'PV')) bus.type = 'pv';
  }
  if (running.length > 0 && !grid.buses.some(({ type }) => type === 'reference'))
    grid.buses[running[0].unit.bus - 1].type = 'reference';
}

function nameWhatIsLeft(
  grid: Case,
  network: Network,
  { sources, draws, branches }: { sources: Source[]; draws: Draw[]; branches: Component[] },
): void {
  const { snapshots } = network;
  const units = sources.filter(({ unit }) => unit.inService).map(({ component }) => component);
  const sets = (attribute: string, usual: number) => (component: Component) =>
    component.number(attribute, usual) !== usual || component.varying(attribute) !== undefined;
  const varies = (attribute: string) => (component: Component) => component.varying(attribute) !== undefined;
  const some = (list: Component[], ...tests: ((component: Component) => boolean)[]): boolean =>
    tests.map((test) => list.some(test)).includes(true);
  const unapplied: [boolean, string][] = [
    [
      some(units, ({ list }) => list === 'storage_units' || list === 'stores'),
      'the energy limits of storage',
    ],
    [some(units, sets('e_sum_min', -Infinity), sets('e_sum_max', Infinity)), "limits on generators' energy"],
    [some(units, sets('ramp_limit_up', 1), sets('ramp_limit_down', 1)), 'ramp limits'],
    [some(units, sets('min_up_time', 0), sets('min_down_time', 0)), 'minimum up and down times'],
    [some(units, varies('p_min_pu')), 'minimum outputs that vary by snapshot'],
    [some(network.all('buses'), varies('v_mag_pu_set')), 'voltage schedules that vary by snapshot'],
    [some(branches, varies('phase_shift')), 'phase shifts that vary by snapshot'],
    [network.all('global_constraints').length > 0, 'global constraints'],
  ];
  for (const [isThere, what] of unapplied) if (isThere) leaveUnapplied(grid, what);
  const named = (noun: [string, string], list: { name?: string }[]): string =>
    nameSome(...noun, [...new Set(list.map(({ name = '' }) => quote(name)))]);
  const others = grid.buses.filter(({ type }) => type === 'isolated');
  const links = draws.map(({ component }) => component).filter(({ list }) => list === 'links');
  const shedding = draws.filter(
    ({ component, mw }) => shedsLoad(component) && component.list !== 'loads' && mw.some(Boolean),
  );
  const renumbered = grid.buses.find(({ id, name = '' }) => /^\d+$/.test(name) && Number(name) !== id);
  const warnings: [boolean, string][] = [
    [
      renumbered !== undefined,
      `Buses go by their numbers in the network's order, not by their names: "${renumbered?.name}" is bus ${renumbered?.id}.`,
    ],
    [true, 'PyPSA has no reactive limits, so they are assumed; --power-factor sets them.'],
    [
      snapshots.length > 1,
      `The case holds the first of ${countOf(snapshots.length, 'snapshot')}, ${snapshots[0].time}.`,
    ],
    [
      snapshots[0].period !== undefined,
      'The case has the equipment of all investment periods. A schedule has each out while it is not built.',
    ],
    [
      snapshots.some(({ weight }) => weight !== stepHoursOf(snapshots)),
      'Snapshots are not weighted: each counts as one step.',
    ],
    [
      some(branches, (branch) => branch.number('s_max_pu', 1) < 1, varies('s_max_pu')),
      'Branches have their full s_nom. Their s_max_pu is taken as a margin of the DC model; --max-loading sets one here.',
    ],
    [some(units, varies('marginal_cost')), 'Marginal costs that vary are taken at their mean.'],
    [
      others.length > 0,
      `Not AC, and so isolated, with all that is on them: ${named(['bus', 'buses'], others)}.`,
    ],
    [
      links.length > 0,
      `Held at their schedule, as part of the load of their AC bus: ${named(['link', 'links'], links)}.`,
    ],
    [
      shedding.length > 0,
      `Load that PyPSA shed is taken off the load: ${named(
        ['generator', 'generators'],
        shedding.map(({ component }) => component),
      )}.`,
    ],
    [
      sources.some(({ unit }) => unit.dcLine),
      'Links between AC buses are DC lines, held at their schedule and without MVAr.',
    ],
  ];
  for (const [isThere, sentence] of warnings) if (isThere) grid.warnings.push(sentence);
  if (network.unread) grid.warnings.push(`${grid.name}: ${network.unread}.`);
}

/** Snapshots that are all as many hours apart as they weigh are steps of that length, as in a network at 3H. */
function stepHoursOf(snapshots: Snapshot[]): number {
  const [{ weight }] = snapshots;
  const starts = snapshots.map(({ time }) => Date.parse(`${time.replace(' ', 'T')}Z`) / 3_600_000);
  const isRegular = snapshots.every(
    (own, at) => own.weight === weight && (starts[at] - starts[0]) % weight === 0,
  );
  const isDense = starts.some((start, at) => start - starts[at - 1] === weight);
  return Number.isInteger(weight) && isRegular && isDense ? weight : 1;
}
