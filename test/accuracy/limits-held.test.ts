import { describe, expect, it } from 'vitest';
import { restoredRows, writeSolutions } from '../../app/formats/write-solutions.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { PAPER_TEST_SCENARIOS } from '../bench/paper/published.ts';
import { hasShared } from '../support/shared.ts';
import { referenceDataset, restoreTest, trainAndRestore } from './reference.ts';

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (left, [c, d]) => times(left, [c / (c * c + d * d), -d / (c * c + d * d)]);
const plus = ([a, b], [c, d], sign = 1) => [a + sign * c, b + sign * d];
const conjugate = ([a, b]) => [a, -b];
const polar = (magnitude, degrees) =>
  [Math.cos, Math.sin].map((part) => magnitude * part((degrees * Math.PI) / 180));

/** The worst miss of a load or limit in p.u., by circuit theory on the exported voltages and none of the engine. */
function worstMiss({ buses, generators, branches, baseMva }, cells, loads) {
  const voltage = (id) => polar(cells[`vm_${id}`], cells[`va_${id}`]);
  const beyond = (value, low, high) => Math.max(low - value, value - high);
  const misses = [];
  const generation = new Map(
    buses.map(({ id, gs, bs }, bus) => [
      id,
      plus([loads[bus], loads[buses.length + bus]], [gs, -bs], cells[`vm_${id}`] ** 2 / baseMva),
    ]),
  );
  for (const line of branches.filter(({ inService }) => inService)) {
    const [inner, far] = [over(voltage(line.from), polar(line.tap, line.shift)), voltage(line.to)];
    const series = over(plus(inner, far, -1), [line.r, line.x]);
    for (const [id, end, shunt, sign] of [
      [line.from, inner, [line.gFrom, line.bFrom], 1],
      [line.to, far, [line.gTo, line.bTo], -1],
    ]) {
      const flow = times(end, conjugate(plus(times(end, shunt), series, sign)));
      generation.set(id, plus(generation.get(id), flow));
      misses.push(Math.hypot(...flow) - line.rating / baseMva);
    }
    misses.push(
      (beyond(cells[`va_${line.from}`] - cells[`va_${line.to}`], line.angleMin, line.angleMax) * Math.PI) /
        180,
    );
  }
  for (const { id, vmin, vmax } of buses) {
    const total = (limit) =>
      generators.reduce(
        (sum, unit) => sum + (unit.bus === id && unit.inService ? unit[limit] / baseMva : 0),
        0,
      );
    const [p, q] = generation.get(id);
    misses.push(
      beyond(cells[`vm_${id}`], vmin, vmax),
      beyond(p, total('pmin'), total('pmax')),
      beyond(q, total('qmin'), total('qmax')),
    );
  }
  return Math.max(...misses);
}

async function exportedMisses(dataset, restoration) {
  const exported = await writeSolutions(
    buildNetwork(dataset.case),
    restoredRows(restoration, dataset.test),
    'restored.csv',
  );
  const [header, ...rows] = new TextDecoder()
    .decode(exported)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row, index) => {
    const cells = Object.fromEntries(header.map((column, position) => [column, Number(row[position])]));
    return worstMiss(dataset.case, cells, dataset.test[index].loads);
  });
}

/** The best losses of a reference implementation, on the scale of the paper's Table III. */
const REFERENCES = [
  ['pjm5', 'socp', 1.9e-9],
  ['pjm5', 'lpac', 2.2e-9],
  ['pjm5', 'socp+lpac', 1.9e-9],
  ['ieee14', 'socp', 1.4e-5],
  ['ieee14', 'lpac', 4.0e-5],
  ['ieee14', 'socp+lpac', 1.4e-5],
  ['ieee57', 'socp', 3.9e-3],
  ['ieee57', 'lpac', 2.1e-2],
  ['ieee57', 'socp+lpac', 3.9e-3],
  ['ieee118', 'socp', 1.9e-5],
  ['ieee118', 'lpac', 3.0e-5],
  ['ieee118', 'socp+lpac', 7.8e-6],
];

describe.skipIf(!hasShared)('with limits held', () => {
  it.each(REFERENCES)(
    '%s from %s meets every load and limit, within twice the reference loss',
    async (name, source, reference) => {
      const dataset = await referenceDataset(name);
      const restoration = await trainAndRestore(dataset, source.split('+'), 'adaptive', 'limits');
      expect(PAPER_TEST_SCENARIOS * restoration.summary.loss).toBeLessThan(2 * reference);

      const misses = await exportedMisses(dataset, restoration);
      expect(misses).toHaveLength(dataset.test.length);
      expect(Math.max(...misses)).toBeLessThan(1e-6);
    },
  );

  it('is needed: with nothing held, the same check finds loads missed', async () => {
    const dataset = await referenceDataset('ieee14');
    const misses = await exportedMisses(dataset, await restoreTest(dataset, ['socp'], 'unit', 'none'));
    expect(Math.min(...misses)).toBeGreaterThan(1e-4);
  });
});
