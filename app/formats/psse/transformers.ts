import type { Branch, Bus, TapRange } from '../../grid/case.ts';
import { INTERNAL_BUS_LIMITS, newBranch, newBus, starLegs } from '../stored-case.ts';
import { windingControl } from './controls.ts';
import { type Complex, correctionOf, MOVES_RATIO, times } from './correction-tables.ts';
import { branchIdentity, NO_IMPEDANCE, type RawCase, ratedInCurrent, ratingsOf } from './raw-case.ts';
import type { RawRecord } from './records.ts';
import type { Connection, Switching } from './substations.ts';

interface Winding extends Connection {
  line: RawRecord;
  /** In p.u. of the bus's base voltage, as is `nominal`. */
  ratio: number;
  nominal: number;
  correction: Complex;
  range?: TapRange;
}

/** The STAT that takes out only the first, second or third winding. */
export const WINDING_OUT = [4, 2, 3];
const PAIRS = ['1_2', '2_3', '3_1'];
/** The unit codes of ratios, impedances and magnetising admittance, with the highest value of each. */
const UNIT_CODES = { cw: 3, cz: 3, cm: 2 };

export function addTransformer(
  raw: RawCase,
  switching: Switching,
  [head, impedances, ...lines]: RawRecord[],
): void {
  const busFields = ['ibus', 'jbus', 'kbus'].slice(0, lines.length);
  const ends = switching.ends(head, busFields, head.number('mag1', 0) !== 0 || head.number('mag2', 0) !== 0);
  const windings = lines.map((line, at) => readWinding(raw, head, line, ends[at]));
  const [first, second] = windings;
  const status = head.number('stat', 1);
  const [g, b] = magnetising(raw, head, impedances, first);
  const addLeg = (
    winding: Winding,
    to: Connection,
    base: number,
    [r, x]: Complex,
    more: Partial<Branch>,
  ): void => {
    const { line, range } = winding;
    const tap = winding.ratio / base;
    const control = windingControl(raw, line);
    const leg = newBranch({
      ...{ from: winding.bus.id, to: to.bus.id, r, x, tap, shift: line.number('ang', 0) },
      ...branchIdentity(head),
      ...ratingsOf(line),
      ...ratedInCurrent(raw, 'xfrrat'),
      ...(control && { control }),
      // Our shunt lies behind the tap, and PSS/E's at the bus.
      ...(winding === first && { gFrom: g * tap ** 2, bFrom: b * tap ** 2 }),
      ...(range && { tapRange: { ...range, min: range.min / base, max: range.max / base } }),
      ...more,
    });
    if (!winding.connected || !to.connected) raw.disconnected.add(Object.assign(leg, { inService: false }));
    raw.addBranch([head, line], leg);
  };
  for (const field of Object.keys(UNIT_CODES))
    if (head.number(field, 1) === 0)
      raw.note(head, `A unit code ${field.toUpperCase()} of 0 is taken as its default, 1`);
  if (code(head, 'cz') > 1 && Math.abs(first.nominal - 1) > 1e-6)
    raw.note(
      head,
      "A winding's nominal voltage differs from its bus's; the impedance is not rescaled for that, though some programs do",
    );

  if (windings.length === 2) {
    const corrected = times(impedance(raw, head, impedances, PAIRS[0]), first.correction);
    return addLeg(first, second, second.ratio, times(corrected, [second.ratio ** 2, 0]), {
      inService: status > 0,
      ...(head.number('nmet', 2) === 1 && { meteredAtTo: true }),
    });
  }
  const windingBuses = windings.map(({ bus }) => bus.id);
  const star = raw.addBus(
    impedances,
    newBus({
      id: raw.highestBus + 1,
      name: `Star of ${windingBuses.join('-')}`,
      type: status > 0 ? 'pq' : 'isolated',
      ...{ vm: impedances.number('vmstar', 1), va: impedances.number('anstar', 0), ...INTERNAL_BUS_LIMITS },
      ...{ area: first.bus.area, zone: first.bus.zone },
    }),
  );
  legImpedances(raw, head, impedances, windings).forEach((leg, at) =>
    addLeg(windings[at], { bus: star, connected: true }, 1, leg, {
      inService: status > 0 && status !== WINDING_OUT[at],
      windingBuses,
    }),
  );
  raw.note(
    head,
    'A three-winding transformer is three branches to a star bus, which is numbered after the highest bus',
  );
}

/** Correction tables act on the legs or, with ZCOD 1, on the impedances between the windings. */
function legImpedances(raw: RawCase, head: RawRecord, impedances: RawRecord, windings: Winding[]): Complex[] {
  const corrected = (values: Complex[]): Complex[] =>
    values.map((value, at) => times(value, windings[at].correction));
  const correctsPairs = head.number('zcod', 0) === 1;
  const stated = PAIRS.map((pair) => impedance(raw, head, impedances, pair));
  const pairs = correctsPairs ? corrected(stated) : stated;
  const [r, x] = [0, 1].map((part) =>
    starLegs(pairs.map((pair) => pair[part])).map((value) => (Math.abs(value) < NO_IMPEDANCE ? 0 : value)),
  );
  const legs = r.map((resistance, at): Complex => [resistance, x[at]]);
  return correctsPairs ? legs : corrected(legs);
}

function code(head: RawRecord, field: keyof typeof UNIT_CODES): number {
  const value = head.number(field, 1) || 1;
  return Number.isInteger(value) && value >= 1 && value <= UNIT_CODES[field]
    ? value
    : head.refuse(`the unit code ${field.toUpperCase()} is ${value}; it must be 1 to ${UNIT_CODES[field]}`);
}

/** WINDV. MATPOWER writes its own 0 for a ratio of 1. */
export function statedRatio(head: RawRecord, line: RawRecord, { baseKv }: Bus): number {
  return line.number('windv', 0) || (code(head, 'cw') === 2 ? baseKv : 1);
}

function readWinding(raw: RawCase, head: RawRecord, line: RawRecord, end: Connection): Winding {
  const { baseKv, id } = end.bus;
  const nominal = baseKv > 0 ? (line.number('nomv', 0) || baseKv) / baseKv : 1;
  const units = code(head, 'cw');
  if (units === 2 && baseKv <= 0)
    line.refuse(`the winding voltage is in kV, but bus ${id} has no base voltage`);
  const perUnit = (stated: number): number =>
    units === 2 ? stated / baseKv : stated * (units === 3 ? nominal : 1);
  const ratio = perUnit(statedRatio(head, line, end.bus));
  if (!(ratio > 0)) line.refuse('the winding voltage must be positive');
  const { factor, byRatio } = correctionOf(raw, line, ratio);
  const winding = { ...end, line, ratio, nominal, correction: factor };

  const control = line.number('cod', 0);
  if (!MOVES_RATIO.includes(Math.abs(control))) return winding;
  const [min, max] = [line.number('rmi', 0.9), line.number('rma', 1.1)].map(perUnit);
  const positions = line.number('ntp', 33);
  if (byRatio) raw.note(line, 'A tap whose position corrects the impedance is never moved');
  else if (!(min > LEAST_RATIO && max > min && max < 1 / LEAST_RATIO && positions >= 2))
    raw.note(line, 'A tap without a usable range is never moved');
  else return { ...winding, range: { min, max, positions: Math.round(positions) } };
  return winding;
}

/** A range beyond this is in other units than the winding's. */
const LEAST_RATIO = 0.2;

const windingBase = (raw: RawCase, impedances: RawRecord, pair: string): number =>
  impedances.number(`sbase${pair}`, 0) || raw.grid.baseMva;

/** r and x between a pair of windings, on the system base. */
function impedance(raw: RawCase, head: RawRecord, impedances: RawRecord, pair: string): Complex {
  const [first, second] = [impedances.number(`r${pair}`, 0), impedances.number(`x${pair}`)];
  const units = code(head, 'cz');
  if (units === 1) return [first, second];
  const base = windingBase(raw, impedances, pair);
  const r = units === 3 ? first / (1e6 * base) : first;
  if (units === 3 && r > Math.abs(second))
    impedances.refuse('the load loss is more than the impedance allows');
  const x = units === 3 ? Math.sign(second) * Math.sqrt(second ** 2 - r ** 2) : second;
  return [(r * raw.grid.baseMva) / base, (x * raw.grid.baseMva) / base];
}

/** g and b at the first winding's bus, on the system base. */
function magnetising(raw: RawCase, head: RawRecord, impedances: RawRecord, { nominal }: Winding): Complex {
  const [first, second] = [head.number('mag1', 0), head.number('mag2', 0)];
  if (code(head, 'cm') === 1) return [first, second];
  const scale = 1 / (raw.grid.baseMva * nominal ** 2);
  const [g, size] = [(scale * first) / 1e6, scale * second * windingBase(raw, impedances, PAIRS[0])];
  return [g, 0 - Math.sqrt(Math.max(size ** 2 - g ** 2, 0))];
}
