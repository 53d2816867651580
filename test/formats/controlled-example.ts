import { line, machine, rawExample, VARIANTS, winding } from './psse-examples.ts';

/** One of each control. `case-v2-raw.json` and `case-v3.json` were written from it, each by the release of its version. */
export const CONTROLLED_RAW = rawExample({
  ...VARIANTS['a STATCOM'],
  'SYSTEM-WIDE': [
    'SOLVER, FNSL, ACTAPS=1, AREAIN=0, PHSHFT=1, DCTAPS=1, SWSHNT=2, FLATST=0, VARLIM=99, NONDIV=0',
  ],
  BUS: (buses) => buses.with(3, "4,'MILL',115.0,1,2,5,7,1.0,0.0,1.05,0.95,1.08,0.9"),
  GENERATOR: (units) =>
    units.with(1, machine(2, 'A', { pg: 40, ireg: 3 }).replace(',1,100.0,200', ',1,60.0,200')),
  BRANCH: (lines) => lines.with(3, line(2, -3, '2')),
  TRANSFORMER: (lines) => lines.with(6, winding(1, { cod: 3, range: '30.0,-30.0' })),
  AREA: ["1,1,100.0,5.0,'HILLS'", "2,0,-100.0,10.0,'VALLEY'"],
}).replace('35, 0, 0', '35, 0, 1');
