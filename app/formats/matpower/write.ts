import type { Case, Cost } from '../../grid/case.ts';
import { DC_ONLY_MARK } from '../dc-only.ts';
import { BUS_TYPES } from '../stored-case.ts';
import { costTerms } from './costs.ts';
import { detailFields } from './details.ts';
import { PRICE_HEADINGS, type PriceColumns } from './prices.ts';
import { foldEndShunts, hasOwnEndShunts } from './end-shunts.ts';

const BUS_COLUMNS = 'bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin';
const GENERATOR_COLUMNS =
  'bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max ramp_agc ramp_10 ramp_30 ramp_q apf';
const BRANCH_COLUMNS = 'fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax';
const CURVE_AND_RAMPS = Array<number>(11).fill(0);

/** What makes it a solved case. */
interface Results {
  flows?: Record<'pf' | 'qf' | 'pt' | 'qt', Float64Array>;
  prices?: PriceColumns;
  remark?: string;
}

/** Format version 2, in full precision. */
export function matpowerText(
  grid: Case,
  functionName: string,
  { flows, prices, remark }: Results = {},
): string {
  const { buses, generators, branches, baseMva } = foldEndShunts(grid);
  const busRows = buses.map(({ id, type, pd, qd, gs, bs, area, vm, va, baseKv, zone, vmax, vmin }) => [
    id,
    BUS_TYPES.indexOf(type) + 1,
    pd,
    qd,
    gs,
    bs,
    area,
    vm,
    va,
    baseKv,
    zone,
    vmax,
    vmin,
  ]);
  const unitRows = generators.map(({ bus, pg, qg, qmax, qmin, vg, inService, pmax, pmin }) => [
    bus,
    pg,
    qg,
    qmax,
    qmin,
    vg,
    baseMva,
    Number(inService),
    pmax,
    pmin,
    ...CURVE_AND_RAMPS,
  ]);
  const branchRows = branches.map((line, row) => {
    const { from, to, r, x, bFrom, tap, shift, inService, angleMin, angleMax } = line;
    const ratings = [line.rating, line.ratingB, line.ratingC].map((mva = 0) => (mva === Infinity ? 0 : mva));
    const ratio = tap === 1 && shift === 0 && !line.tapRange ? 0 : tap;
    const limits = [Math.max(angleMin, -360), Math.min(angleMax, 360)];
    const results = flows ? [flows.pf, flows.qf, flows.pt, flows.qt].map((values) => values[row]) : [];
    return [from, to, r, x, 2 * bFrom, ...ratings, ratio, shift, Number(inService), ...limits, ...results];
  });
  const priced = (field: keyof PriceColumns, columns: string, rows: number[][]): string =>
    prices
      ? table(
          field,
          `${columns} ${PRICE_HEADINGS[field]}`,
          rows.map((cells, row) => [...cells, ...prices[field][row]]),
        )
      : table(field, columns, rows);
  const sections = [
    `function mpc = ${matlabName(functionName)}\n% Written by GridMend.${remark ? ` ${oneLine(remark)}` : ''}`,
    grid.dcOnly ? `% ${DC_ONLY_MARK}. Its reactances, shunts, ratings and costs are not the real ones.` : [],
    `mpc.version = '2';\nmpc.baseMVA = ${baseMva};\nmpc.case_name = ${literal(grid.name)};`,
    grid.credit ? `mpc.credit = ${literal(grid.credit)};` : [],
    priced('bus', BUS_COLUMNS, busRows),
    priced('gen', GENERATOR_COLUMNS, unitRows),
    priced('branch', BRANCH_COLUMNS + (flows ? ' Pf Qf Pt Qt' : ''), branchRows),
    costTable(grid),
    nameList('bus', buses),
    nameList('gen', generators),
    nameList('branch', branches),
    endShuntTables(grid),
    detailFields(grid).map((detail) =>
      'rows' in detail
        ? table(detail.field, detail.columns, padded(detail.rows, NaN))
        : textList(detail.field, detail.texts),
    ),
  ];
  return `${sections.flat().join('\n\n')}\n`;
}

const oneLine = (text: string): string => text.replace(/[\r\n]+/g, ' ');
const literal = (text: string): string => `'${oneLine(text).replaceAll("'", "''")}'`;

/** MATLAB calls a case by its file's name, which must be an identifier. */
export function matlabName(name: string): string {
  const plain = name.replace(/\W/g, '_');
  return /^[a-z]/i.test(plain) && plain !== 'case' ? plain : `case_${plain}`;
}

function table(field: string, columns: string, rows: number[][]): string {
  const lines = rows.map((row) => `\t${row.join('\t').replaceAll('Infinity', 'Inf')};\n`);
  return `%\t${columns.replaceAll(' ', '\t')}\nmpc.${field} = [\n${lines.join('')}];`;
}

function costTable({ generators }: Case): string[] {
  const costs: (Cost | undefined)[] = generators.map((unit) => unit.cost);
  if (generators.some((unit) => unit.reactiveCost))
    costs.push(...generators.map((unit) => unit.reactiveCost));
  if (!costs.some(Boolean)) return [];
  const rows = costs.map(costTerms).map(({ model, count, terms }) => [model, 0, 0, count, ...terms]);
  return [table('gencost', 'model startup shutdown n terms', padded(rows, 0))];
}

function padded(rows: number[][], filler: number): number[][] {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  return rows.map((row) => [...row, ...Array<number>(width - row.length).fill(filler)]);
}

const textList = (field: string, texts: string[]): string =>
  `mpc.${field} = {\n${texts.map((text) => `\t${literal(text)};\n`).join('')}};`;

function nameList(kind: string, elements: { name?: string }[]): string[] {
  const names = elements.map(({ name }) => name ?? '');
  return names.some(Boolean) ? [textList(`${kind}_name`, names)] : [];
}

function endShuntTables({ buses, branches }: Case): string[] {
  if (!branches.some(hasOwnEndShunts)) return [];
  return [
    '% Unequal shunts at the ends of branches are included in Gs and Bs above. These tables tell them apart.',
    table(
      'branch_end_shunt',
      'g_fr b_fr g_to b_to',
      branches.map(({ gFrom, bFrom, gTo, bTo }) => [gFrom, bFrom, gTo, bTo]),
    ),
    table(
      'bus_own_shunt',
      'Gs Bs',
      buses.map(({ gs, bs }) => [gs, bs]),
    ),
  ];
}
