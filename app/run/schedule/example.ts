// A made-up production-cost run on the 200-bus Illinois case: invented weather and loads, merit order, no losses.
import { Random } from '../../base/random.ts';
import { clamp } from '../../base/vectors.ts';
import { type Case, costAt, type Generator, isWeatherDriven } from '../../grid/case.ts';
import type { Allowance } from '../../schedule/schedule.ts';

export const EXAMPLE_SCHEDULE: { caseName: string; allow: Allowance[]; days: number } = {
  caseName: 'illinois200',
  allow: ['start'],
  days: 14,
};

type TableFile = { name: string; bytes: Uint8Array };

const FIRST_HOUR = Date.UTC(2030, 0, 1);
const MS_PER_HOUR = 3_600_000;
/** A planner's band for the intact grid, in place of the case's 0.9 to 1.1. */
const VOLTAGE_BAND = { vmin: 0.97, vmax: 1.05 };
/** Units are committed until they could give this much more than the load that the wind leaves. */
const RESERVE = 1.03;

/** `bundled` is the case that EXAMPLE_SCHEDULE names. It gains unit names and fuels. */
export function exampleSchedule(
  bundled: Case,
  days = EXAMPLE_SCHEDULE.days,
): { case: Case; files: Record<'dispatch' | 'loads', TableFile> } {
  const generators = bundled.generators.map((unit) => {
    const fuel = fuelOf(unit);
    return {
      ...unit,
      fuel,
      name: `${unit.bus}_${fuel.toUpperCase()}`,
      pmin: fuel === 'wind' ? 0 : unit.pmin,
    };
  });
  const buses = bundled.buses.map((bus) => ({ ...bus, ...VOLTAGE_BAND }));
  const zones = [...new Set(buses.filter((bus) => bus.pd > 0).map((bus) => bus.zone))].sort((a, b) => a - b);
  const usual = zones.map((zone) => buses.reduce((sum, bus) => sum + (bus.zone === zone ? bus.pd : 0), 0));

  const dispatch = [['Time', ...generators.map((unit) => unit.name)].join()];
  const loads = [['Time', ...zones.map((zone) => `Zone ${zone}`)].join()];
  const random = new Random(1);
  let [warmth, wind] = [0, 0];
  for (let hour = 0; hour < 24 * days; hour++) {
    warmth = 0.99 * warmth + 0.14 * random.normal();
    wind = 0.96 * wind + 0.28 * random.normal();
    const zoneLoads = usual.map((load) =>
      Number((load * loadFactor(hour, warmth) * (1 + 0.015 * random.normal())).toFixed(1)),
    );
    const outputs = meritOrder(
      generators,
      zoneLoads.reduce((sum, load) => sum + load),
      1 / (1 + Math.exp(0.5 - 1.6 * wind)),
    );
    const time = new Date(FIRST_HOUR + hour * MS_PER_HOUR).toISOString().slice(0, 16).replace('T', ' ');
    dispatch.push([time, ...outputs.map((output) => Number(output.toFixed(2)))].join());
    loads.push([time, ...zoneLoads].join());
  }
  const file = (name: string, lines: string[]): TableFile => ({
    name,
    bytes: new TextEncoder().encode(`${lines.join('\n')}\n`),
  });
  return {
    case: { ...bundled, name: 'illinois200-planning', buses, generators },
    files: { dispatch: file('dispatch.csv', dispatch), loads: file('loads.csv', loads) },
  };
}

/** $/MWh at full output. */
const averageCost = ({ cost, pmax }: Generator): number => (cost ? costAt(cost, pmax) / pmax : 0);

function fuelOf(unit: Generator): string {
  const marginalCost = unit.cost ? costAt(unit.cost, 1) - costAt(unit.cost, 0) : 0;
  if (marginalCost === 0) return 'wind';
  return marginalCost < 10 ? 'nuclear' : marginalCost < 20 ? 'coal' : 'gas';
}

/** Of the case's own load: peaks on winter evenings and summer afternoons, and lighter weekends. */
function loadFactor(hour: number, warmth: number): number {
  const [day, clock] = [Math.floor(hour / 24), hour % 24];
  const summer = (1 - Math.cos((2 * Math.PI * (day - 15)) / 365)) / 2;
  const around = (peak: number, width: number): number => Math.exp(-(((clock - peak) / width) ** 2));
  const [heating, cooling] = [(1 - summer) ** 3, summer ** 4];
  const climate =
    heating * (1 - 0.25 * warmth) * (0.14 + 0.14 * around(7.5, 2.5) + 0.22 * around(18.5, 3)) +
    cooling * (1 + 0.25 * warmth) * (0.08 + 0.42 * around(16, 5));
  const isWeekend = [0, 6].includes(new Date(FIRST_HOUR + hour * MS_PER_HOUR).getUTCDay());
  return 0.72 + (isWeekend ? 0.14 : 0.24) * around(14, 7.5) + climate;
}

function meritOrder(units: Generator[], load: number, windShare: number): number[] {
  const outputs = units.map((unit) => (isWeatherDriven(unit) ? windShare * unit.pmax : 0));
  let rest = outputs.reduce((left, output) => left - output, load);
  const committed: number[] = [];
  let capacity = 0;
  for (const row of [...units.keys()].sort((a, b) => averageCost(units[a]) - averageCost(units[b]))) {
    if (isWeatherDriven(units[row]) || capacity >= RESERVE * rest) continue;
    committed.push(row);
    capacity += units[row].pmax;
  }
  for (const row of committed) rest -= outputs[row] = units[row].pmin;
  for (const row of committed) {
    const more = clamp(rest, 0, units[row].pmax - outputs[row]);
    outputs[row] += more;
    rest -= more;
  }
  return outputs;
}
