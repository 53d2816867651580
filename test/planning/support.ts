import { readProjects, withProjectFiles } from '../../app/formats/projects/read.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

export const fileOf = (name, ...lines) => ({ name, bytes: new TextEncoder().encode(lines.join('\n')) });

export const HEADER = 'project,cost,change,bus,from,to,circuit,r,x,b,rate_a,rate_c,mvar,mw';

export const projectFile = (...rows) => fileOf('p.csv', HEADER, ...rows);
export const withRows = (grid, ...rows) => withProjectFiles(grid, [projectFile(...rows)]);
export const candidatesOf = (grid, ...rows) =>
  readProjects(grid, [projectFile(...rows)], { candidates: true }).projects;

/** Two plants and a town on a strong ring. A weak line feeds the village at bus 4, and a small one the mill at bus 5. */
export function valley() {
  const band = { vmin: 0.95, vmax: 1.05 };
  return makeCase(
    [
      bus(1, { type: 'reference', ...band }),
      bus(2, { type: 'pv', ...band }),
      bus(3, { pd: 100, qd: 20, ...band }),
      bus(4, { pd: 40, qd: 20, ...band }),
      bus(5, { pd: 60, qd: 6, ...band }),
    ],
    [
      generator(1, { name: 'NORTH', pg: 120, pmax: 250, vg: 1.03 }),
      generator(2, { name: 'SOUTH', pg: 80, pmax: 150, vg: 1.03 }),
    ],
    [
      branch(1, 2, { x: 0.04, rating: 300 }),
      branch(1, 3, { x: 0.04, rating: 300 }),
      branch(2, 3, { x: 0.04, rating: 300 }),
      branch(3, 4, { r: 0.04, x: 0.3, rating: 100 }),
      branch(3, 5, { x: 0.03, rating: 80, ratingC: 90 }),
    ],
  );
}

/** An hour for each factor on the case's own dispatch. The loads follow it. */
export const dispatchOf = (grid, factors) =>
  fileOf(
    'dispatch.csv',
    ['hour', ...grid.generators.map((_, row) => `gen_${row + 1}`)].join(),
    ...factors.map((factor, at) => [at + 1, ...grid.generators.map(({ pg }) => pg * factor)].join()),
  );
