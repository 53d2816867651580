// What a case holds beyond the numbers of a power flow: it is applied, kept on the way through files, or named.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readNet } from '../support/pandapower.ts';
import { readCaseFile, writeCaseFile } from '../../app/formats/case-file.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { writeCase } from '../../app/formats/write-case.ts';
import { DETAILED, SCRIPT } from './examples.ts';
import { caseFrom, fixturePath, rounded } from './helpers.ts';

const textOf = (grid, name) => new TextDecoder().decode(writeCase(grid, name));

describe('every optional field', () => {
  test('is kept by a case file, and a version 2 file opens', () => {
    expect(readCaseFile(writeCaseFile(DETAILED), 'test.json')).toEqual(DETAILED);
    expect(caseFrom(readFileSync(fixturePath('case-v2.json'), 'utf8'))).toEqual(DETAILED);
  });

  test('is kept by a case file of one three-winding leg', () => {
    const grid = { ...DETAILED, branches: DETAILED.branches.slice(1) };
    expect(readCaseFile(writeCaseFile(grid), 'test.json')).toEqual(grid);
  });

  test.each(['test.m', 'test.json'])('of its elements is kept by %s', (name) => {
    const { buses, generators, branches, unapplied } = DETAILED;
    const read = readCase(writeCase(DETAILED, name), name);
    expect(rounded([read.buses, read.generators, read.branches, read.unapplied])).toEqual(
      rounded([buses, generators, branches, unapplied]),
    );
  });

  test('MATPOWER keeps the names of areas, and tells when another tool has moved its rows', () => {
    const text = textOf(DETAILED, 'test.m');
    expect(caseFrom(text).areaNames).toEqual(DETAILED.areaNames);
    const swapped = caseFrom(`${text}mpc.branch = mpc.branch([2 1], :);`);
    expect(swapped.unapplied).toContain('rows of branch_current_limit that fit no element');
  });
});

describe('MATPOWER', () => {
  test.each([
    ["grid.genfuel = {'wind'}; grid.gentype = {'W2'};", { fuel: 'wind', type: 'W2' }],
    ["grid.gen_name = {'101_PV_1'\t'PV'\t'Solar';};", { name: '101_PV_1', type: 'PV', fuel: 'Solar' }],
    ['grid.gen(1, [QMAX QMIN PMAX PMIN]) = [10 0 0 -40];', { reactiveRatio: -0.25 }],
  ])('%s', (statements, fields) => {
    expect(caseFrom(SCRIPT + statements).generators[0]).toMatchObject(fields);
  });

  test('a load with two reactive limits has no fixed power factor', () => {
    const [unit] = caseFrom(`${SCRIPT}grid.gen(1, [PMAX PMIN]) = [0 -40];`).generators;
    expect(unit.reactiveRatio).toBeUndefined();
  });

  test.each([
    ['grid.if.map = [1 1];', 'interface limits'],
    ['grid.branch_currents = [1 2];', 'the table branch_currents'],
    ['grid.gen = [grid.gen 0 90 -50 50 -10 10];', 'capability curves'],
    [
      'grid.dcline = [1 2 1 30 0 0 0 1 1 0 20 -5 5 -6 6 0 0];',
      'the MW range of DC line 1, which its schedule exceeds',
    ],
  ])('%s is named for the verdict', (statements, what) => {
    expect(caseFrom(SCRIPT + statements).unapplied).toEqual([what]);
  });
});

test('PowerModels gives ids, fuels and current ratings', () => {
  const document = JSON.parse(textOf(caseFrom(SCRIPT), 'a.json'));
  document.genfuel = { 1: { col_1: 'hydro' } };
  document.gen[1].source_id = ['generator', 1, 'G '];
  Object.assign(document.branch[1], { c_rating_a: 2, c_rating_b: 3, source_id: ['branch', 1, 2, '7 '] });
  expect(caseFrom(JSON.stringify(document))).toMatchObject({
    generators: [{ fuel: 'hydro', machineId: 'G' }],
    branches: [{ rating: 200, ratingB: 300, limitsCurrent: true, circuit: '7' }],
  });
});

describe('pandapower', () => {
  const ratings = { sn_mva: 40, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 12, vkr_percent: 0.3 };
  const taps = { tap_side: 'hv', tap_pos: 2, tap_neutral: 0, tap_min: -9, tap_max: 9, tap_step_percent: 1.5 };
  const netWith = (more) =>
    readNet({
      bus: [110, 20].map((vn_kv) => ({ vn_kv, min_vm_pu: 0.95, max_vm_pu: 1.05 })),
      ext_grid: [{ bus: 0, vm_pu: 1.02 }],
      trafo: [{ hv_bus: 0, lv_bus: 1, ...ratings, ...taps }],
      ...more,
    });

  test('gives tap ranges, shunt steps and types, and leaves nothing unapplied', () => {
    const grid = netWith({
      shunt: [
        { bus: 1, q_mvar: -2, step: 1, max_step: 2 },
        { bus: 1, q_mvar: 3, step: 0, max_step: 1 },
      ],
      sgen: [{ bus: 1, p_mw: 5, type: 'PV', controllable: true }],
    });
    expect(rounded(grid.branches[0])).toMatchObject({
      tap: 1.03,
      tapRange: { min: 0.865, max: 1.135, positions: 19 },
    });
    expect(grid.buses[1].switchedShunt).toEqual({
      mvar: 2,
      settings: [-3, -1, 0, 1, 2, 4],
      continuous: false,
    });
    expect(grid.generators[1].type).toBe('PV');
    expect(grid.unapplied).toBeUndefined();
  });

  test.each([10, -10])('the ends of a DC line at %d MW obey its losses', (p_mw) => {
    const [, from, to] = netWith({
      dcline: [{ from_bus: 0, to_bus: 1, p_mw, loss_mw: 1, loss_percent: 5 }],
    }).generators;
    expect(from.pg + to.pg).toBeCloseTo(-1.5, 12);
    expect(to.pg).toBeCloseTo(-from.pg * (1 - to.dcLine.lossRate) - to.dcLine.fixedLoss, 12);
  });

  test.each([
    ['the ranges of controllable loads and storage', { storage: [{ bus: 1, p_mw: 5, controllable: true }] }],
    ['capability curves', { sgen: [{ bus: 1, controllable: true, reactive_capability_curve: true }] }],
    ['the rated currents of switches', { switch: [{ bus: 1, element: 0, et: 't', closed: true, in_ka: 1 }] }],
    [
      'the voltage limits of bus 0, which its fixed 1.06 p.u. exceeds',
      { ext_grid: [{ bus: 0, vm_pu: 1.06 }] },
    ],
    ['the fixed angles between the external grids of one island', { ext_grid: [{ bus: 0 }, { bus: 1 }] }],
    ['the table heat_pump', { heat_pump: [{ bus: 1, p_mw: 5 }] }],
    ['the option tdpf', { user_pf_options: { tdpf: true } }],
  ])('names %s for the verdict', (what, tables) => {
    expect(netWith(tables).unapplied).toEqual([what]);
  });
});
