// A table with a row for each generator: its fuel, minimum times, ramps and start cost.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { type Case, type Generator, isCondenser, type Operation } from '../../grid/case.ts';
import { unitName } from '../../grid/names.ts';
import { quote } from '../bytes/text.ts';
import { ElementLookup } from '../../grid/element-lookup.ts';
import { readRecords, type RecordLayout, type TableRecord } from '../tables/records.ts';
import type { InputFile } from '../tables/table.ts';
import { KEY_SPELLINGS, spellingOf } from '../tables/vocabulary.ts';

const minimumTime = (state: string, initials: string): RegExp =>
  new RegExp(`^(?:min(?:imum)?(?:${state})(?:time)?|${initials})(?:h|hrs?|hours?)?$`);
const ramp = (way: string): RegExp =>
  new RegExp(`^(?:max)?ramp(?:rate|limit)?${way}(?:rate|limit)?(?:mw(?:per)?(?:min|minute|h|hr|hour))?$`);

const DATA = {
  fuel: 'fuel fueltype carrier energysource',
  type: 'type unittype generatortype gentype technology primemover category',
  minUp: minimumTime('up|on|run', 'mut'),
  minDown: minimumTime('down|off', 'mdt'),
  ramp: ramp(''),
  rampUp: ramp('up'),
  rampDown: ramp('(?:down|dn)'),
  startCost: 'startcost startupcost startcosts startup coldstartcost startcostcold',
  startCostPerMw: 'startcostmw startupcostmw startcostpermw startupcostpermw',
  nonFuelStartCost: 'nonfuelstartcost',
  startHeat: 'startheatcoldmbtu startheatcoldmmbtu startheatcold startheatmmbtu startheat',
  fuelPrice: 'fuelpricemmbtu fuelprice',
  mayStart: 'maystart canstart startable',
};
const KEYS = {
  name: `genuid ${KEY_SPELLINGS.unit} ${KEY_SPELLINGS.name}`,
  bus: KEY_SPELLINGS.bus,
  id: `genid ${KEY_SPELLINGS.id}`,
  pmax: 'pmaxmw pmax pnom maxcapacity capacity',
};
type Field = keyof typeof DATA | keyof typeof KEYS;
type Row = TableRecord<Field>;

const IN_HOURS = { min: 1 / 60, mins: 1 / 60, minutes: 1 / 60, h: 1, hr: 1, hrs: 1, hour: 1, hours: 1 };
/** To MW in an hour, or from per cent to a share of Pmax in an hour. */
const PER_HOUR = { 'mw/min': 60, 'mw/h': 1, 'mw/hr': 1, '%/min': 0.6, '%/h': 0.01, '%/hr': 0.01 };
const IN_MONEY = { $: 1, '$/start': 1, usd: 1, eur: 1, gbp: 1, k$: 1000, $k: 1000, $000: 1000 };
const LAYOUT: RecordLayout<Field> = {
  subject: 'generators',
  fields: { ...KEYS, ...DATA },
  needs: (['name', 'bus'] as const).flatMap((key) =>
    (Object.keys(DATA) as Field[]).map((field) => [key, field]),
  ),
  units: {
    minUp: IN_HOURS,
    minDown: IN_HOURS,
    ramp: PER_HOUR,
    rampUp: PER_HOUR,
    rampDown: PER_HOUR,
    startCost: IN_MONEY,
  },
};

const SAME_SIZE_MW = 0.06;

/** The case with what the table says of its generators. What was assumed or left out joins its warnings. */
export function readUnits(grid: Case, file: InputFile): Case {
  const warnings = new Set<string>();
  const warn = (sentence: string): void => void warnings.add(`${file.name}: ${sentence}`);
  const records = readRecords(file, LAYOUT, (sentence) => warnings.add(sentence));
  const recordOf = pairWithGenerators(grid, records);
  const paired = new Set(recordOf.values());
  const strangers = records.filter((record) => !paired.has(record)).map(labelOf);
  if (paired.size === 0) {
    const example = strangers.length > 0 ? `, such as ${quote(strangers[0])},` : '';
    throw new InputError(
      `none of its rows${example} names a generator of the case; give the case's names, or each generator's bus and id`,
      { file: file.name },
    );
  }
  if (strangers.length > 0)
    warn(`not in the case, and so not used: ${nameSome('generator', 'generators', strangers)}.`);
  const absent = grid.generators.flatMap((unit, row) =>
    recordOf.has(row) || unit.dcLine || isCondenser(unit) ? [] : unitName(grid, row),
  );
  if (absent.length > 0)
    warn(
      `no row for ${nameSome('generator', 'generators', absent)}, so no minimum time or ramp is held there.`,
    );
  const generators = grid.generators.map((unit, row): Generator => {
    const record = recordOf.get(row);
    if (!record) return unit;
    const [fuel, type] = [record.text('fuel') || unit.fuel, record.text('type') || unit.type];
    return {
      ...unit,
      ...(fuel && { fuel }),
      ...(type && { type }),
      operation: operationOf(record, unit, warn),
    };
  });
  return { ...grid, generators, warnings: [...grid.warnings, ...warnings] };
}

const labelOf = (record: Row): string =>
  record.text('name') || `${record.text('bus')} ${record.text('id')}`.trim();

/** By generator row. Names go first, so that no guess takes a generator that another row names. */
function pairWithGenerators(grid: Case, records: Row[]): Map<number, Row> {
  const lookup = new ElementLookup(grid);
  const recordOf = new Map<number, Row>();
  const take = (record: Row, rows: number[]): void => {
    if (rows.length > 1 && (record.text('name') || record.text('id')))
      record.refuse(
        `${quote(labelOf(record))} fits ${rows.length} generators of the case; give its bus and id`,
      );
    for (const row of rows) {
      const earlier = recordOf.get(row);
      if (earlier) record.refuse(`${unitName(grid, row)} already has a row, on line ${earlier.line}`);
      recordOf.set(row, record);
    }
  };
  const unnamed = records.filter((record) => {
    const name = record.text('name');
    const rows = lookup.units(name).filter((row) => spellingOf(unitName(grid, row)) === spellingOf(name));
    take(record, rows.length === 1 ? rows : []);
    return rows.length !== 1;
  });
  for (const record of unnamed) {
    const [bus] = lookup.buses(record.text('bus')).map((row) => grid.buses[row].id);
    const atBus = bus === undefined ? [] : lookup.unitsAt(bus);
    // Beside a bus, a column such as `Unit` or `Unit ID` may hold the machine's id.
    const [name, id] = [record.text('name'), record.text('id')];
    const isId = !id && name !== '' && bus !== undefined && lookup.unitsAt(bus, name).length === 1;
    const meant = record.text('bus') ? lookup.unitsAt(bus, isId ? name : id) : lookup.units(name);
    const size = record.number('pmax');
    // Ids often count each type of generator apart, so the size decides where it is given.
    const fits = (row: number): boolean =>
      !recordOf.has(row) && Math.abs(grid.generators[row].pmax - (size ?? NaN)) < SAME_SIZE_MW;
    take(record, size === undefined ? meant : [...meant, ...atBus].filter(fits).slice(0, 1));
  }
  return recordOf;
}

function operationOf(record: Row, unit: Generator, warn: (sentence: string) => void): Operation {
  const amount = (field: Field): number | undefined => {
    const value = record.number(field);
    if (value !== undefined && value < 0) record.refuse(`${value} is below 0`, field);
    return value;
  };
  const perHour = (field: Field): number | undefined => {
    const value = amount(field);
    if (value === 0 && unit.pmax > unit.pmin) warn('a ramp of 0 is read as no limit.');
    if (!value) return undefined;
    const converted = record.unit(field);
    if (converted) return converted.startsWith('%') ? value * unit.pmax : value;
    return value * rampScale(record.heading(field) ?? '', unit, warn);
  };
  const [heat, fuelPrice, nonFuel] = [amount('startHeat'), amount('fuelPrice'), amount('nonFuelStartCost')];
  if (heat && fuelPrice === undefined)
    warn('the heat of a start has no fuel price, so it is left out of the start cost.');
  const perMw = amount('startCostPerMw');
  const operation: Operation = {
    minUpHours: amount('minUp'),
    minDownHours: amount('minDown'),
    rampUp: perHour('rampUp') ?? perHour('ramp'),
    rampDown: perHour('rampDown') ?? perHour('ramp'),
    startCost:
      amount('startCost') ??
      (perMw && perMw * unit.pmax) ??
      (heat && fuelPrice ? heat * fuelPrice + (nonFuel ?? 0) : nonFuel),
    mayStart: yesOrNo(record, 'mayStart'),
  };
  return Object.fromEntries(Object.entries(operation).filter(([, value]) => Number.isFinite(Number(value))));
}

/** To MW in an hour. Without a unit, PLEXOS's `Max Ramp Up` is in MW a minute, and PyPSA's `ramp_limit_up` a share of Pmax. */
function rampScale(heading: string, { pmax }: Generator, warn: (sentence: string) => void): number {
  const spelling = spellingOf(heading);
  if (/mw(?:per)?min/.test(spelling)) return 60;
  if (/mw(?:per)?h/.test(spelling)) return 1;
  const [scale, unit] = /^maxramp(?:up|down)$/.test(spelling)
    ? [60, 'MW a minute']
    : /^ramplimit(?:up|down)$/.test(spelling)
      ? [pmax, 'a share of Pmax in an hour']
      : [1, 'MW in an hour'];
  warn(`${quote(heading)} names no unit, and is read as ${unit}; end it in (MW/min) or (MW/h) to say which.`);
  return scale;
}

function yesOrNo(record: Row, field: Field): boolean | undefined {
  const text = record.text(field);
  if (text === '') return undefined;
  if (!/^(?:1|y|yes|true|0|n|no|false)$/i.test(text))
    record.refuse(`${quote(text)} is neither yes nor no`, field);
  return /^[1yt]/i.test(text);
}
