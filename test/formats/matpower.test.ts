import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { readCaseAt } from '../support/read.ts';
import { SCRIPT } from './examples.ts';
import { caseFrom, fixturePath } from './helpers.ts';

const NEXT_LINE = SCRIPT.split('\n').length;

describe('MATPOWER scripts', () => {
  test('the syntax of real files is read', () => {
    expect(caseFrom(SCRIPT)).toMatchObject({
      name: 'example',
      baseMva: 100,
      buses: [
        { id: 1, baseKv: 110, name: "it's 100%" },
        { id: 2, pd: 40, qd: -10, vmin: 0.9, name: 'two; ]' },
      ],
      branches: [{ r: 0.01, tap: 1, rating: Infinity, angleMin: -Infinity, angleMax: Infinity }],
      warnings: [],
    });
  });

  test.each([
    ['grid.bus(2, PD) = -2^2 + 3 * 4;', 8],
    ['f = 0.8; grid.bus(:, PD) = grid.bus(:, PD) * sin(acos(f));', 24],
    ['grid.bus(end, PD) = grid.bus(end, end);', 0.9],
    ['grid.bus(grid.bus(:, BUS_TYPE) == PQ, PD) = 7;', 7],
    ["k = find(grid.bus(:, PD) > 0); grid.bus(k, [PD QD]) = [1; 2]' ./ 2;", 0.5],
    [
      'on = 0;\nif on\n grid.bus(2, PD) = 1;\nelseif ~on && 2 > 1\n grid.bus(2, PD) = 2;\nelse\n grid.bus(2, PD) = 3;\nend',
      2,
    ],
    ['if 0\n for k = 1:2\n grid.bus(k, PD) = unknown(k);\n end\nend', 40],
    ['return\ngrid.bus(2, PD) = 1;', 40],
    ['grid.notes = cellfun(@num2str, {1});', 40],
  ])('%s', (statements, load) => {
    expect(caseFrom(SCRIPT + statements).buses[1].pd).toBeCloseTo(load, 12);
  });

  test('rows can be added and deleted', () => {
    const { branches } = caseFrom(
      `${SCRIPT}grid.branch(end + 1, :) = grid.branch(1, :); grid.branch(2, BR_X) = 0.3; grid.branch(1, :) = [];`,
    );
    expect(branches.map((branch) => branch.x)).toEqual([0.3]);
  });

  test.each([
    ['grid = scale_load(2, grid);', 'the function "scale_load" is not evaluated'],
    ['grid.bus(:, PD) = rand(2, 1);', 'the function "rand" is not evaluated'],
    ['f = rand(1); grid.bus(:, PD) = f;', 'the function "rand" is not evaluated'],
    ['for k = 1:2, grid.bus(k, PD) = 1; end', 'the case is changed in a "for" block'],
    ['if nargin, grid.baseMVA = 1; end', '"nargin" is neither'],
    ["eval('grid.baseMVA = 1')", '"eval(\'grid.baseMVA = 1\')" may change the case'],
    ['grid.bus = zeros(1e9, 13);', 'this takes more computation'],
    ['grid.bus = [1 2', 'this bracket is never closed'],
  ])('%s is refused by line', (statements, reason) => {
    expect(() => caseFrom(SCRIPT + statements)).toThrow(`case.m, line ${NEXT_LINE}: ${reason}`);
  });

  test('a command is skipped, and said to be', () => {
    expect(caseFrom(`${SCRIPT}system('ls')`).warnings).toEqual([
      `Commands are never run; skipped: line ${NEXT_LINE}.`,
    ]);
  });

  test.each([
    ['110 1 1.1 .9', '110 1 1.1', 'line 12: this row has 12 values, but the first has 13'],
    ['1D-2 0.1', '0.0.1 0.1', 'line 14: cannot read'],
    ['[1 2 1D-2', '[1 3 1D-2', 'line 14, branch 1: bus 3 is not in the case'],
    [
      '[2 0 0 2 20 0]',
      '[2 0 0 3 20 0]',
      'line 15, table gencost, row 1: the row announces 3 cost values but holds 2',
    ],
    ['grid.gen =', 'grid.other =', 'the table "gen" is missing'],
    ['define_constants', 'grid.busdc = [1 1]', 'a DC grid (busdc)'],
  ])('changing %s to %s is an error', (from, to, message) => {
    expect(() => caseFrom(SCRIPT.replace(from, to))).toThrow(message);
  });

  test('a DC line is a fixed generator at each end', () => {
    const { generators, warnings } = caseFrom(
      `${SCRIPT}grid.dcline = [1 2 1 10 0 0 0 1 1 0 20 -5 5 -6 6 1 0.1];`,
    );
    expect(generators.slice(1)).toMatchObject([
      { bus: 1, pmin: -10, pmax: -10, qmax: 5 },
      { bus: 2, pmin: 8, pmax: 8, qmin: -6 },
    ]);
    expect(warnings[0]).toContain('DC lines (1) are held at their schedule');
  });
});

describe('MAT files', () => {
  test.each(['two-buses.mat', 'two-buses-uncompressed.mat'])('%s', (name) => {
    expect(readCaseAt(fixturePath('formats', name))).toMatchObject({
      buses: [
        { name: 'Zürich', type: 'reference' },
        { name: 'Bern', pd: 40, qd: 10 },
      ],
      generators: [{ qmin: -50, pmax: 90 }],
      branches: [{ x: 0.1, bFrom: 0.01 }],
    });
  });

  test('a cut file and version 7.3 are refused with their causes', () => {
    const bytes = readFileSync(fixturePath('formats', 'two-buses.mat'));
    expect(() => readCase(bytes.subarray(0, 300), 'a.mat')).toThrow('damaged or cut short');
    bytes.write('MATLAB 7.3');
    expect(() => readCase(bytes, 'a.mat')).toThrow("save it with the option '-v7'");
  });
});
