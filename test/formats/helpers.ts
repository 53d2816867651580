import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCase } from '../../app/formats/read-case.ts';
import { readSolutions } from '../../app/formats/read-solutions.ts';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { rowsOf } from '../../app/grid/rows.ts';
import { loadParts, solutionParts } from '../../app/grid/solution.ts';

export const bytesOf = (text) => new TextEncoder().encode(text);
export const fileOf = (name, text, options = {}) => ({ name, bytes: bytesOf(text), ...options });
export const fileAt = (path, options = {}) => ({ name: path, bytes: readFileSync(path), ...options });

/** The first solution of the first scenario, with that scenario's loads. */
export async function readOne(network, ...files) {
  const { scenarios, sources, warnings, previews } = await readSolutions(network, files);
  const [{ loads, sources: solutions }] = scenarios;
  const solution = solutions.get(sources[0]);
  return { solution, loads, sources, warnings, preview: previews[0], ...solutionParts(network, solution) };
}

/** The largest gap between two lists, over the places where both have a value. */
const gapWhereGiven = (left, right) =>
  left.reduce((worst, value, at) => Math.max(worst, Math.abs(value - right[at]) || 0), 0);

/** In MVA: how far the flows and injections that a solution states are from those of its own voltages. */
export function misfitMva(network, solution, loads) {
  const equations = new AcEquations(network);
  equations.evaluate(solution.subarray(0, 2 * network.buses.count));
  const computed = (quantity) => rowsOf(equations.layout, quantity, equations.values);
  const [parts, demand] = [solutionParts(network, solution), loadParts(network, loads)];
  const gap = (stated, quantity) => network.baseMva * gapWhereGiven(stated, computed(quantity));
  const injections = (power) =>
    network.buses.units.map((units, bus) =>
      units.reduce((sum, unit) => sum + parts[`${power}g`][unit], -demand[`${power}d`][bus]),
    );

  return {
    flows: Math.max(...['pf', 'qf', 'pt', 'qt'].map((flow) => gap(parts[flow], flow))),
    buses: Math.max(gap(injections('p'), 'p'), gap(injections('q'), 'q')),
  };
}

export const fixturePath = (...parts) => join(import.meta.dirname, '../fixtures', ...parts);
export const caseFrom = (text, name = 'case.m') => readCase(bytesOf(text), name);

/** A plain copy to 11 digits, for comparing values that went through a change of units. */
export const rounded = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, item) => {
      if (typeof item === 'number')
        return Number.isFinite(item) ? Number(item.toPrecision(11)) : String(item);
      return ArrayBuffer.isView(item) || item instanceof Map ? [...item] : item;
    }),
  );

/** A folder of the given files, served in small chunks so that rows and characters are cut. */
export function memoryFolder(files, chunkBytes = 61) {
  return {
    path: 'memory/set',
    list: (path) => {
      const prefix = path && `${path}/`;
      const within = Object.keys(files)
        .filter((name) => name.startsWith(prefix))
        .map((name) => name.slice(prefix.length).split('/'));
      return [
        ...new Map(within.map(([name, ...rest]) => [name, { name, isFolder: rest.length > 0 }])).values(),
      ];
    },
    *chunks(path) {
      const bytes = typeof files[path] === 'string' ? bytesOf(files[path]) : files[path];
      for (let start = 0; start < bytes.length; start += chunkBytes)
        yield bytes.subarray(start, start + chunkBytes);
    },
  };
}
