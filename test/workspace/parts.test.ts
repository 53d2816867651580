import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fromWire, toWire } from '../../app/api/wire.ts';
import { safeFileName } from '../../main/service/granted-files.ts';
import { Home } from '../../main/service/home.ts';
import { ProgressMeter } from '../../main/service/progress-meter.ts';
import { layOut } from '../../main/service/work/layout.ts';
import { branch, bus, makeCase } from '../support/cases.ts';
import { scratchFolders } from '../support/folders.ts';

const newFolder = scratchFolders();

it('the wire keeps what plain JSON loses, and leaves text alone', () => {
  const value = {
    limits: [Infinity, -Infinity, NaN, 0.1],
    rows: [{ vector: Float64Array.of(1 / 3, NaN, -Infinity) }],
    name: 'NaN',
    none: null,
  };
  expect(fromWire(toWire(value))).toEqual(value);
});

it.each([
  ['Zürich, "Nord"', 'Zürich, _Nord_'],
  ['../<b>x</b>', '__b_x__b_'],
  ['con', 'con_'],
  ['...', 'untitled'],
])('an item named %s is saved as %s', (name, saved) => expect(safeFileName(name)).toBe(saved));

it('damaged settings cost only the fields that are damaged', () => {
  const home = newFolder();
  const path = join(home, 'gridmend-settings.json');
  writeFileSync(
    path,
    JSON.stringify({ preferences: { theme: 'dark', view: {} }, window: 'wide', recentWorkspaces: 3 }),
  );
  expect(new Home({ home }).settings).toMatchObject({ preferences: { theme: 'dark' }, recentWorkspaces: [] });
  writeFileSync(path, '{"prefer');
  expect(new Home({ home }).settings.preferences.theme).toBe('system');
});

describe('the progress meter', () => {
  it('estimates the time left from this attempt at this stage', () => {
    const meter = new ProgressMeter();
    meter.record({ stage: 'Solving', done: 50, total: 100 }, 1000);
    expect(meter.read().secondsLeft).toBeNull();
    meter.record({ stage: 'Solving', done: 60, total: 100 }, 3000);
    expect(meter.read().secondsLeft).toBe(8);
    meter.record({ stage: 'Saving', done: 70, total: 80 }, 4000);
    expect(meter.read().secondsLeft).toBeNull();
  });

  it('thins a long loss curve, keeps its ends, and starts afresh with the next model', () => {
    const meter = new ProgressMeter();
    const record = (step) =>
      meter.record({
        stage: 'Training',
        done: step,
        total: 5000,
        loss: { step, training: 1, validation: null },
      });
    for (let step = 0; step < 5000; step++) record(step);
    const { losses } = meter.read();
    expect([losses[0].step, losses.at(-1).step, losses.length <= 301]).toEqual([0, 4999, true]);
    record(0);
    expect(meter.read().losses).toHaveLength(1);
  });
});

describe('the diagram layout', () => {
  const buses = (count, fields = () => ({})) =>
    Array.from({ length: count }, (_, row) => bus(row + 1, fields(row)));
  const distance = ({ x, y }, first, second) => Math.hypot(x[first] - x[second], y[first] - y[second]);

  it('unfolds a mesh', () => {
    const side = 15;
    const lines = buses(side * side).flatMap(({ id }) => [
      ...(id % side ? [branch(id, id + 1)] : []),
      ...(id + side <= side * side ? [branch(id, id + side)] : []),
    ]);
    const layout = layOut(makeCase(buses(side * side), [], lines));
    expect(Math.max(...lines.map(({ from, to }) => distance(layout, from - 1, to - 1)))).toBeLessThan(
      2 / side,
    );
    expect(distance(layout, 0, side * side - 1)).toBeGreaterThan(0.9);
  });

  it.each([1, 2, 5])('gives each of %i buses in several islands a place of its own', (count) => {
    const { x, y } = layOut(makeCase(buses(count), [], count > 2 ? [branch(1, 2), branch(2, 1)] : []));
    expect([...x, ...y].every((value) => value >= 0 && value <= 1)).toBe(true);
    expect(new Set(x.map((_, row) => `${x[row]} ${y[row]}`)).size).toBe(count);
  });

  it("keeps the shape of a case's own coordinates, and puts a bus without any beside its neighbour", () => {
    const positions = [
      { x: 10, y: 50 },
      { x: 14, y: 50 },
      { x: 12, y: 52 },
    ];
    const layout = layOut(
      makeCase(
        buses(4, (row) => ({ position: positions[row] })),
        [],
        [branch(3, 4)],
      ),
    );
    expect(layout.geographic).toBe(true);
    expect(distance(layout, 0, 2) / distance(layout, 0, 1)).toBeCloseTo(Math.SQRT1_2, 4);
    expect(distance(layout, 2, 3)).toBeCloseTo(0.01, 4);
  });
});
