import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ref } from 'vue';
import { readCase } from '../../app/formats/read-case.ts';
import { CHART_THEMES } from '../../app/report/theme.ts';
import { layOut } from '../../main/service/work/layout.ts';
import { BUNDLED_CASES, loadBundledCase } from '../../native-data/bundled-cases.ts';
import { useCamera } from '../../renderer/diagram/camera.ts';
import { buildGraph } from '../../renderer/diagram/graph.ts';
import { composeScene } from '../../renderer/diagram/scene.ts';
import { branch, bus, makeCase } from '../support/cases.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const FAR_PX = 15;

/** By the cross product, so that it shares nothing with the diagram's own geometry. */
function apart({ x, y }, start, end) {
  const [runX, runY] = [end.x - start.x, end.y - start.y];
  if ((x - start.x) * runX + (y - start.y) * runY <= 0) return Math.hypot(x - start.x, y - start.y);
  if ((x - end.x) * runX + (y - end.y) * runY >= 0) return Math.hypot(x - end.x, y - end.y);
  return Math.abs((x - start.x) * runY - (y - start.y) * runX) / Math.hypot(runX, runY);
}

/** Every line against every bus, as they are drawn: in pixels, with their widths and corners. */
function linesThroughBuses(graph, [width, height]) {
  const { view } = useCamera(() => graph, ref(width), ref(height));
  const { strokes, dots } = composeScene(graph, view.value, { theme: CHART_THEMES.light });
  expect([strokes.length, dots.length]).toEqual([graph.links.length, graph.nodes.length]);
  const reaches = dots.map(
    ({ radius, square, outline }) => (radius + (outline?.width ?? 0) / 2) * (square ? Math.SQRT2 : 1),
  );
  const found = [];
  strokes.forEach(({ path, width }, line) => {
    const { from, to, id } = graph.links[line];
    const across = path.map(({ x }) => x);
    const [left, right] = [Math.min(...across) - FAR_PX, Math.max(...across) + FAR_PX];
    const near = [...dots.keys()].filter((place) => dots[place].x > left && dots[place].x < right);
    for (let end = 1; end < path.length; end++)
      near.forEach((place) => {
        const node = graph.nodes[place];
        if (
          node !== from &&
          node !== to &&
          !(apart(dots[place], path[end - 1], path[end]) > reaches[place] + width / 2)
        )
          found.push(`branch ${id} through bus ${node.id}`);
      });
  });
  return found;
}

// The picture in a window of 1024 x 700, and in one of 1920 x 1080.
const [SMALL, LARGE] = [
  [780, 300],
  [1600, 720],
];

describe('no line is drawn through a bus that it does not touch', () => {
  it.each(BUNDLED_CASES.map(({ name }) => name))('in %s', async (name) => {
    const grid = loadBundledCase(name);
    const graph = await buildGraph(grid, layOut(grid));
    expect(graph.links).toHaveLength(grid.branches.length);
    expect(linesThroughBuses(graph, LARGE)).toEqual([]);
    if (grid.buses.length <= 300) expect(linesThroughBuses(graph, SMALL)).toEqual([]);
  });

  it.skipIf(!hasShared)('in RTS-GMLC, laid out and on its map', async () => {
    const read = (...path) => readFileSync(sharedPath('schedules', 'rts-gmlc', ...path));
    const grid = readCase(read('case', 'RTS_GMLC.m'), 'RTS_GMLC.m');
    const places = String(read('source', 'bus.csv'))
      .trim()
      .split('\n')
      .map((line) => line.split(',').map(Number));
    const buses = grid.buses.map((station) => {
      const [y, x] = places.find(([id]) => id === station.id).slice(-2);
      return { ...station, position: { x, y } };
    });
    for (const [version, isMap] of [
      [grid, false],
      [{ ...grid, buses }, true],
    ]) {
      const graph = await buildGraph(version, layOut(version));
      expect(graph.isMap).toBe(isMap);
      for (const size of [SMALL, LARGE]) expect(linesThroughBuses(graph, size)).toEqual([]);
    }
  });

  it('where all stand in a row, or in one place, and each is joined to each', async () => {
    const buses = Array.from({ length: 16 }, (_, row) => bus(row + 1));
    const lines = buses.flatMap(({ id }) => buses.slice(id).map((other) => branch(id, other.id)));
    for (const x of [buses.map((_, row) => row / 15), buses.map((_, row) => Number(row === 0))]) {
      const layout = { x, y: x.map(() => 0.5), geographic: true };
      const graph = await buildGraph(makeCase(buses, [], [...lines, ...lines]), layout);
      expect(linesThroughBuses(graph, SMALL)).toEqual([]);
    }
  });
});

it('draws parallel circuits apart, whichever way round they are given', async () => {
  const grid = makeCase([bus(1), bus(2)], [], [branch(1, 2), branch(2, 1), branch(1, 2)]);
  const { links, gap } = await buildGraph(grid, { x: [0, 1], y: [0, 0], geographic: true });
  const [first, second, third] = links.map(({ path }) => path[1].y).sort((one, other) => one - other);
  expect(Math.min(second - first, third - second)).toBeGreaterThan(0.3 * gap);
});
