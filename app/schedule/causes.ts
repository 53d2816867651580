// Reads the slacks and the binding limits of a least move as an engineer would put them.
import { nameBuses } from '../base/wording.ts';
import { unservedLoads } from '../grid/assess.ts';
import { apparent } from '../grid/figures.ts';
import { branchName } from '../grid/names.ts';
import { rowLayout } from '../grid/rows.ts';
import { type Loads, solutionParts } from '../grid/solution.ts';
import type { Move } from '../optimise/move.ts';
import type { Cause } from './results.ts';

/** A limit counts as a cause from these prices: MW moved for a MVA of rating, and p.u. moved for a p.u. of voltage. */
const BINDING = { flow: 0.05, voltage: 5 };
/** MW moved beyond the net change. Less is only the choice of who supplies the losses. */
const NOTABLE_REDISPATCH_MW = 1;
const BRANCHES_NAMED = 3;
/** p.u. */
const NO_ROOM = 1e-4;

type Finding = Omit<Cause, 'resolved'>;

const AMOUNT = new Intl.NumberFormat('en', { maximumFractionDigits: 6 });

/** `9.3`, `120` or `0.004`. */
export const amountText = (amount: number): string =>
  AMOUNT.format(amount >= 10 ? Math.round(amount) : Number(amount.toPrecision(2)));

/** Why the move does not meet the hour, largest first. Empty if it does. */
export function shortfallCauses(move: Move, loads: Loads): Finding[] {
  const findings = [
    ...cutOff(move, loads),
    ...missingMvar(move),
    ...missedInterfaces(move),
    ...unbalanced(move, 'shed'),
    ...unbalanced(move, 'surplus'),
  ];
  return findings.sort((a, b) => b.amount - a.amount);
}

/** Why a move that meets the hour had to do more than supply the losses. */
export function redispatchCauses(move: Move): Finding[] {
  const { network } = move;
  const amount = move.redispatched * network.baseMva;
  if (amount < NOTABLE_REDISPATCH_MW) return [];
  const moved = `${amountText(amount)} MW are moved beyond the losses`;
  const branches = bindingBranches(move).slice(0, BRANCHES_NAMED);
  const findings = branches.map((row): Finding => {
    const title = `Congestion on ${branchName(network.case, row)}`;
    return {
      kind: 'congestion',
      title,
      description: `${title}: ${moved}`,
      amount,
      unit: 'MW',
      branch: row + 1,
    };
  });
  for (const name of bindingInterfaces(move)) {
    const title = `Congestion on interface ${name}`;
    findings.push({ kind: 'congestion', title, description: `${title}: ${moved}`, amount, unit: 'MW' });
  }
  const voltage = bindingVoltage(move);
  if (voltage && (voltage.side === 'lower' || findings.length === 0)) {
    const title = `Voltage at bus ${voltage.bus} is at its ${voltage.side} limit`;
    findings.push({
      kind: 'voltage',
      title,
      description: `${title}: ${moved}`,
      amount,
      unit: 'MW',
      bus: voltage.bus,
    });
  }
  return findings;
}

function cutOff(move: Move, loads: Loads): Finding[] {
  const lost = unservedLoads(move.network, loads);
  if (lost.length === 0) return [];
  const amount = lost.reduce((sum, { pd }) => sum + Math.abs(pd), 0) * move.network.baseMva;
  const place = `at ${nameBuses(lost.map(({ id }) => id))}`;
  const description = `${amountText(amount)} MW of load ${place} are cut off from every running unit`;
  return [
    { kind: 'cut-off', title: `Load cut off ${place}`, description, amount, unit: 'MW', bus: lost[0].id },
  ];
}

function missingMvar({ missing, network }: Move): Finding[] {
  return [...missing.keys()]
    .filter((index) => missing[index] !== 0)
    .map((index) => {
      const [bus, amount] = [network.buses.id[index], Math.abs(missing[index]) * network.baseMva];
      const isShort = missing[index] > 0;
      const title = `MVAr ${isShort ? 'short' : 'in excess'} at bus ${bus}`;
      const kind = isShort ? 'short-mvar' : 'excess-mvar';
      return { kind, title, description: `${amountText(amount)} ${title}`, amount, unit: 'MVAr', bus };
    });
}

function missedInterfaces({ beyond, network }: Move): Finding[] {
  return (network.case.interfaces ?? []).flatMap(({ name }, at): Finding[] => {
    if (!beyond?.[at]) return [];
    const amount = Math.abs(beyond[at]) * network.baseMva;
    const miss = beyond[at] > 0 ? 'above its maximum' : 'short of its minimum';
    const description = `the flow over interface ${name} stays ${amountText(amount)} MW ${miss}`;
    return [
      { kind: 'congestion', title: `Interface ${name} cannot be held`, description, amount, unit: 'MW' },
    ];
  });
}

/** MW that are shed, or that have nowhere to go: for want of room in the units, or for a limit of the network. */
function unbalanced(move: Move, slack: 'shed' | 'surplus'): Finding[] {
  const { network } = move;
  const { buses, generators } = network;
  const places = [...move[slack].keys()].filter((bus) => move[slack][bus] > 0);
  if (places.length === 0) return [];
  places.sort((a, b) => move[slack][b] - move[slack][a]);
  const amount = places.reduce((sum, bus) => sum + move[slack][bus], 0) * network.baseMva;
  const figure = `${amountText(amount)} MW`;
  const { pg } = solutionParts(network, move.solution);
  const bound = slack === 'shed' ? generators.pmax : generators.pmin;
  const isExhausted = generators.bus.every(
    (bus, unit) =>
      buses.island[bus] !== buses.island[places[0]] || Math.abs(bound[unit] - pg[unit]) < NO_ROOM,
  );
  const common = { amount, unit: 'MW' } as const;
  if (isExhausted && slack === 'shed') {
    const description = `the running units are ${figure} short of the load and the losses`;
    return [
      { kind: 'short-capacity', title: 'Running units short of load and losses', description, ...common },
    ];
  }
  if (isExhausted) {
    const description = `the running units' minimum outputs exceed the load and the losses by ${figure}`;
    return [{ kind: 'surplus', title: 'Minimum outputs above the load', description, ...common }];
  }
  const [row] = bindingBranches(move);
  const [limit] = bindingInterfaces(move);
  const voltage = row === undefined && limit === undefined ? bindingVoltage(move) : undefined;
  let obstacle = limit === undefined ? 'the network can carry no more' : `interface ${limit} is at its limit`;
  if (row !== undefined) obstacle = `${branchName(network.case, row)} is at its limit`;
  if (voltage) obstacle = `the voltage at bus ${voltage.bus} is at its ${voltage.side} limit`;
  const place = `${slack === 'shed' ? 'to' : 'from'} ${nameBuses(places.map((bus) => buses.id[bus]))}`;
  return [
    {
      kind: 'undeliverable',
      title: `MW undeliverable: ${obstacle}`,
      description: `${figure} cannot be delivered ${place}: ${obstacle}`,
      ...common,
      ...(row === undefined ? { bus: voltage?.bus ?? buses.id[places[0]] } : { branch: row + 1 }),
    },
  ];
}

/** Rows of the case, dearest first. */
export function bindingBranches({ network, limitPrices: prices, anglePrices }: Move): number[] {
  const { pf, qf, pt, qt } = rowLayout(network);
  const { row } = network.branches;
  const priceOf = anglePrices.map(
    (angle, branch) =>
      angle +
      apparent(prices[pf + branch], prices[qf + branch]) +
      apparent(prices[pt + branch], prices[qt + branch]),
  );
  return [...row.keys()]
    .filter((branch) => priceOf[branch] > BINDING.flow)
    .sort((a, b) => priceOf[b] - priceOf[a])
    .map((branch) => row[branch]);
}

/** Names. A case's interfaces are the first of its linear limits. */
function bindingInterfaces({ network, linearPrices }: Move): string[] {
  const { interfaces = [] } = network.case;
  return interfaces.filter((_, at) => Math.abs(linearPrices[at]) > BINDING.flow).map(({ name }) => name);
}

/** The dearest lower limit, or failing that the dearest upper one, which often binds only to lessen the losses. */
function bindingVoltage({
  network,
  limitPrices,
}: Move): { bus: number; side: 'lower' | 'upper' } | undefined {
  const { count, id } = network.buses;
  for (const [side, sign] of [
    ['lower', -1],
    ['upper', 1],
  ] as const) {
    let dearest = 0;
    for (let bus = 1; bus < count; bus++)
      if (sign * limitPrices[bus] > sign * limitPrices[dearest]) dearest = bus;
    if (sign * limitPrices[dearest] > BINDING.voltage) return { bus: id[dearest], side };
  }
  return undefined;
}
