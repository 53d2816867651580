import type { Branch, Bus } from '../../grid/case.ts';
import { INTERNAL_BUS_LIMITS, named, newBranch, newBus, ratingOrNone, starLegs } from '../stored-case.ts';
import type { RawCase } from './raw-case.ts';
import type { RawRecord } from './records.ts';

interface Winding {
  bus: Bus;
  /** In p.u. of the bus's base voltage, as is `nominal`. */
  ratio: number;
  nominal: number;
  shift: number;
  rating: number;
}

/** The first line's fields that give the units of ratios, impedances and magnetising admittance. */
const [CW, CZ, CM] = [5, 6, 7];
/** The STAT that takes out only the first, second or third winding. */
const WINDING_OUT = [4, 2, 3];

export function addTransformer(raw: RawCase, [head, impedances, ...lines]: RawRecord[]): void {
  const windings = lines.map((line, at) => readWinding(raw, head, line, raw.busAt(head, at + 1)));
  const [first, second] = windings;
  const status = head.number(12, 1);
  const [g, b] = magnetising(raw, head, impedances, first);
  const leg = (
    { bus, shift, rating }: Winding,
    to: Bus,
    tap: number,
    [r, x]: number[],
    inService: boolean,
  ): Branch => {
    // Our shunt lies behind the tap, and PSS/E's at the bus.
    const shunt = bus === first.bus ? { gFrom: g * tap ** 2, bFrom: b * tap ** 2 } : {};
    return newBranch({
      from: bus.id,
      to: to.id,
      ...named(head.text(11)),
      inService,
      r,
      x,
      tap,
      shift,
      rating,
      ...shunt,
    });
  };
  if (code(head, CZ, 3) > 1 && Math.abs(first.nominal - 1) > 1e-6)
    raw.note(
      head,
      "A winding's nominal voltage differs from its bus's; the impedance is not rescaled for that, though some programs do",
    );

  if (windings.length === 2) {
    const referred = impedance(raw, head, impedances, 0).map((part) => part * second.ratio ** 2);
    return raw.addBranch(head, leg(first, second.bus, first.ratio / second.ratio, referred, status > 0));
  }
  const voltage = { vm: impedances.number(10, 1), va: impedances.number(11, 0), ...INTERNAL_BUS_LIMITS };
  const name = `Star of ${windings.map(({ bus }) => bus.id).join('-')}`;
  const star = raw.addBus(
    head,
    newBus({ id: raw.highestBus + 1, name, type: status > 0 ? 'pq' : 'isolated', ...voltage }),
  );
  const pairs = [0, 1, 2].map((pair) => impedance(raw, head, impedances, pair));
  const [r, x] = [0, 1].map((part) => starLegs(pairs.map((pair) => pair[part])));
  windings.forEach((winding, at) =>
    raw.addBranch(
      head,
      leg(winding, star, winding.ratio, [r[at], x[at]], status > 0 && status !== WINDING_OUT[at]),
    ),
  );
  raw.note(
    head,
    'A three-winding transformer is three branches to a star bus, which is numbered after the highest bus',
  );
}

function code(head: RawRecord, position: number, highest: number): number {
  const value = head.number(position, 1);
  return Number.isInteger(value) && value >= 1 && value <= highest
    ? value
    : head.refuse(`the unit code in field ${position} is ${value}; it must be 1 to ${highest}`);
}

function readWinding(raw: RawCase, head: RawRecord, line: RawRecord, bus: Bus): Winding {
  const nominal = bus.baseKv > 0 ? (line.number(2, 0) || bus.baseKv) / bus.baseKv : 1;
  const units = code(head, CW, 3);
  if (units === 2 && bus.baseKv <= 0)
    line.refuse(`the winding voltage is in kV, but bus ${bus.id} has no base voltage`);
  // MATPOWER writes its own 0 for a ratio of 1.
  const stated = line.number(1, 0) || (units === 2 ? bus.baseKv : 1);
  const ratio = units === 2 ? stated / bus.baseKv : stated * (units === 3 ? nominal : 1);
  if (!(ratio > 0)) line.refuse('the winding voltage must be positive');
  // Writers of revision 34 differ in whether a node number comes before the limits, which have decimals.
  const hasNode = raw.revision > 34 || !line.text(18).includes('.');
  const table = raw.revision === 33 ? 14 : 23 + Number(hasNode);
  if (line.number(table, 0) !== 0) raw.note(line, 'An impedance correction table is not applied');
  return { bus, ratio, nominal, shift: line.number(3, 0), rating: ratingOrNone(line.number(4, 0)) };
}

const windingBase = (raw: RawCase, impedances: RawRecord, pair: number): number =>
  impedances.number(3 * pair + 3, 0) || raw.grid.baseMva;

/** r and x between a pair of windings, on the system base. */
function impedance(raw: RawCase, head: RawRecord, impedances: RawRecord, pair: number): number[] {
  const [first, second] = [impedances.number(3 * pair + 1, 0), impedances.number(3 * pair + 2)];
  const units = code(head, CZ, 3);
  if (units === 1) return [first, second];
  const base = windingBase(raw, impedances, pair);
  const r = units === 3 ? first / (1e6 * base) : first;
  if (units === 3 && r > Math.abs(second))
    impedances.refuse('the load loss is more than the impedance allows');
  const x = units === 3 ? Math.sign(second) * Math.sqrt(second ** 2 - r ** 2) : second;
  return [r, x].map((part) => (part * raw.grid.baseMva) / base);
}

/** g and b at the first winding's bus, on the system base. */
function magnetising(raw: RawCase, head: RawRecord, impedances: RawRecord, { nominal }: Winding): number[] {
  const [first, second] = [head.number(8, 0), head.number(9, 0)];
  if (code(head, CM, 2) === 1) return [first, second];
  const scale = 1 / (raw.grid.baseMva * nominal ** 2);
  const [g, size] = [(scale * first) / 1e6, scale * second * windingBase(raw, impedances, 0)];
  return [g, 0 - Math.sqrt(Math.max(size ** 2 - g ** 2, 0))];
}
