import { describe, expect, it } from 'vitest';
import { encodeText } from '../../app/formats/bytes/text.ts';
import { withCosts } from '../../app/formats/read-costs.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';

const grid = loadBundledCase('ieee14');
const ROP = `0 / modification code
0
0
0
0 / begin generator dispatch
1, 1, 1.0, 7
2, '1 ', 0, 8
0 / begin dispatch tables
7, 300, 0, 1.0, 2, 0, 3
8, 60, 0, 2.0, 1, 1, 3
0
0
0
0 / begin piecewise linear costs
3, LINEAR 3, 4
0, 0
100, 1500
100, 1500
340, 7000
0
0 / begin polynomial costs
3, 'Coal', 5, 20, 0.01
0
Q
`;
const read = (text) => withCosts(grid, { name: 'case.rop', bytes: encodeText(text) });

describe('a .rop', () => {
  it.each([
    ['as written', ROP],
    ['with Windows line ends and a byte-order mark', `\ufeff${ROP.replaceAll('\n', '\r\n')}`],
    ['with headings and no Q', `@! costs\n${ROP.replace('Q\n', '')}`],
  ])('gives piecewise and polynomial costs, times the fuel cost, %s', async (_, text) => {
    const { generators, warnings } = await read(text);
    expect(generators[0].cost.points.map(Object.values)).toEqual([
      [0, 0],
      [100, 1500],
      [340, 7000],
    ]);
    expect(generators[1].cost).toEqual({ kind: 'polynomial', coefficients: [10, 40, 0.02] });
    expect(generators[0].pmax).toBe(grid.generators[0].pmax);
    expect(warnings).toEqual(grid.warnings);
  });

  it('names the sections that it does not apply', async () => {
    const { warnings } = await read(ROP.replace('code\n', 'code\n4, 1.04, 0.96\n'));
    expect(warnings.at(-1)).toMatch(/Not applied: its bus voltage constraints/);
  });

  it.each([
    ['1, 1, 1.0, 7', '4, 1, 1.0, 7', /line 6.*no generator with id "1" at bus 4/],
    ['1, 1, 1.0, 7', '1, 1, 1.0, 9', /line 6.*no dispatch table 9/],
    ["'1 ', 0, 8", "'1 ', 0, 7", /line 7.*several generators/],
    ['2, 0, 3', '3, 0, 3', /line 9.*cost type is 3/],
    ['2, 0, 3', '2, 0, 4', /line 9.*no piecewise cost table 4/],
    ['0.01', '0.01, 1, 2', /line 22.*exponential/],
    ['LINEAR 3, 4', 'LINEAR 3, 40', /line 15.*ends before/],
    ['340, 7000', '340, dear', /line 19.*"dear"/],
  ])('is refused with %s changed to %s', (from, to, message) =>
    expect(read(ROP.replace(from, to))).rejects.toThrow(message),
  );
});
