import { describe, expect, it } from 'vitest';
import { ref } from 'vue';
import { CHART_THEMES } from '../../app/report/theme.ts';
import { useCamera } from '../../renderer/diagram/camera.ts';
import { buildGraph, elementAt, findBuses } from '../../renderer/diagram/graph.ts';
import { composeScene } from '../../renderer/diagram/scene.ts';
import { shade } from '../../renderer/diagram/shading.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

const theme = CHART_THEMES.light;
const grid = makeCase(
  [bus(10, { name: 'Yard 30' }), bus(20), bus(30)],
  [generator(20)],
  [branch(10, 20), branch(20, 30, { inService: false })],
);
const graph = buildGraph(grid, { x: [0, 1, 1], y: [1, 1, 0], geographic: true });
const newCamera = () => useCamera(graph, ref(800), ref(400));

describe('the diagram', () => {
  it('keeps the shape of a map, with north at the top', () => {
    expect(graph.nodes.map(({ x, y }) => [x, y])).toEqual([
      [0, 0],
      [1, 0],
      [1, 1],
    ]);
  });

  it('finds a bus by number before one by name', () => {
    expect(findBuses(graph, '30').map(({ id }) => id)).toEqual([30, 10]);
  });

  it('picks a bus before the branch that ends there', () => {
    expect(elementAt(graph, { x: 0.02, y: 0 }, 0.1)).toEqual({ element: 'bus', id: 10 });
    expect(elementAt(graph, { x: 1.02, y: 0.5 }, 0.1)).toEqual({ element: 'branch', id: 2 });
    expect(elementAt(graph, { x: 0.5, y: 0.5 }, 0.1)).toBeUndefined();
  });

  it('zooms about the pointer', () => {
    const camera = newCamera();
    const pointer = { x: 100, y: 300 };
    const before = camera.pointUnder(pointer);
    camera.zoom(3, pointer);
    expect(camera.pointUnder(pointer)).toEqual({
      x: expect.closeTo(before.x, 9),
      y: expect.closeTo(before.y, 9),
    });
  });

  it('leaves a value that has no logarithm uncoloured', () => {
    const values = () => [
      [10, 1],
      [20, 0],
      [30, 100],
    ];
    const { colours, shades } = shade(graph, { element: 'bus', values, logarithmic: true }, theme);
    expect(graph.nodes.map((node) => colours.get(node))).toEqual([shades[0], undefined, shades.at(-1)]);
  });

  it('marks a generator’s violation at its bus, and dashes a branch that is out of service', () => {
    const flagged = [{ element: 'generator', id: 1 }];
    const { dots, strokes } = composeScene(graph, newCamera().view.value, { theme, flagged });
    expect(dots.at(-1)).toMatchObject({ x: dots[1].x, y: dots[1].y, outline: { colour: theme.limit } });
    expect(strokes.map(({ dashed }) => dashed)).toEqual([false, true]);
  });
});
