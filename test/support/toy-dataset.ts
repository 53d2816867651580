import { generateDataset } from '../../app/run/generate/generation.ts';
import { quietContext } from '../../app/base/crew.ts';
import { branch, bus, generator, makeCase } from './cases.ts';

/** Four buses, with a cheap unit behind a line that congests in some scenarios. */
export const toyCase = () =>
  makeCase(
    [
      bus(1, { type: 'reference' }),
      bus(2, { type: 'pv', pd: 30, qd: 10 }),
      bus(3, { pd: 120, qd: 40 }),
      bus(4, { pd: 80, qd: 20 }),
    ],
    [generator(1), generator(2, { cost: { kind: 'polynomial', coefficients: [0, 21, 0.03] } })],
    [
      branch(1, 2),
      branch(1, 3, { rating: 125 }),
      branch(2, 4, { bFrom: 0.02, bTo: 0.02 }),
      branch(3, 4, { r: 0.04 }),
    ],
  );

export const toyDataset = (count = 100, sources = ['socp', 'lpac', 'dc']) =>
  generateDataset(
    'toy',
    { case: toyCase(), settings: { count, sources, sigma: 0.1, seed: 1 } },
    quietContext,
  );
