import { describe, expect, it } from 'vitest';
import { ref } from 'vue';
import { storedPoint } from '../../app/grid/case-point.ts';
import { CHART_THEMES } from '../../app/report/theme.ts';
import { useCamera } from '../../renderer/diagram/camera.ts';
import { describeElement } from '../../renderer/diagram/describe.ts';
import { buildGraph, elementAt, findBuses } from '../../renderer/diagram/graph.ts';
import { keyEntries } from '../../renderer/diagram/key.ts';
import { loadingPct, pointOverlays } from '../../renderer/diagram/point-overlays.ts';
import { composeScene } from '../../renderer/diagram/scene.ts';
import { partOptions } from '../../renderer/diagram/scope.ts';
import { shade } from '../../renderer/diagram/shading.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

const theme = CHART_THEMES.light;
const grid = makeCase(
  [bus(10, { name: 'Yard 30' }), bus(20), bus(30)],
  [generator(20)],
  [branch(10, 20), branch(20, 30, { inService: false })],
);
const graph = await buildGraph(grid, { x: [0, 1, 1], y: [1, 1, 0], geographic: true });
const newCamera = () => useCamera(() => graph, ref(800), ref(400));

describe('the diagram', () => {
  it('keeps the shape of a map, with north at the top', () => {
    expect(graph.nodes.map(({ x, y }) => [x, y])).toEqual([
      [0, 0],
      [1, 0],
      [1, 1],
    ]);
  });

  it('finds a bus by number before one by name', () => {
    expect(findBuses(grid, '30').map(({ id }) => id)).toEqual([30, 10]);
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
    const { dots, marks, strokes } = composeScene(graph, newCamera().view.value, { theme, flagged });
    expect(marks).toMatchObject([{ x: dots[1].x, y: dots[1].y, outline: { colour: theme.limit } }]);
    expect(strokes.map(({ dashed }) => dashed)).toEqual([false, true]);
  });
});

describe('a network of two voltages and two areas', async () => {
  const high = { baseKv: 230, area: 1, zone: 1 };
  const low = { baseKv: 138, area: 2, zone: 1 };
  const chain = {
    ...makeCase(
      [bus(1, high), bus(2, high), bus(3, low), bus(4, low), bus(5, low)],
      [generator(1), generator(3), generator(4, { inService: false, machineId: 'G' })],
      [
        branch(1, 2, { rating: 100, ratingB: 125 }),
        branch(2, 3),
        branch(3, 4),
        branch(4, 5, { circuit: '2' }),
      ],
    ),
    areaNames: { 2: 'East' },
  };
  const layout = { x: [0, 0.25, 0.5, 0.75, 1], y: [0, 0.5, 0, 0.5, 0], geographic: true };
  const whole = await buildGraph(chain, layout);
  const draw = (look) =>
    composeScene(whole, useCamera(() => whole, ref(800), ref(400)).view.value, { theme, ...look });
  const strokeOf = ({ strokes }, id) => strokes[whole.links.indexOf(whole.linkOf.get(id))];
  const keyOf = (look) => keyEntries(whole, { theme, ...look }).map(({ label }) => label);

  const point = storedPoint(chain);
  [point.branches.pf[0], point.branches.pt[0], point.branches.qt[0]] = [85, -80, 60];
  point.generators.on.set([1, 0, 1]);
  point.branches.closed[3] = point.buses.vm[4] = 0;

  it('shows the backbone by width and colour, and by width alone under other colours', () => {
    const [backbone, transformer, line] = [1, 2, 3].map((id) => strokeOf(draw({}), id));
    expect(backbone.width).toBeGreaterThan(1.8 * line.width);
    expect(backbone.colour).not.toBe(line.colour);
    expect(transformer.width).toBe(line.width);
    const shading = shade(whole, pointOverlays(chain, point)[0], theme);
    expect(strokeOf(draw({ shading }), 1)).toMatchObject({
      width: backbone.width,
      colour: shading.shades.at(-1),
    });
    expect(keyOf({})).toEqual(['230 kV', '138 kV', 'Generation', 'Generators off', 'Tie line']);
  });

  it('offers the parts that leave something out', () => {
    expect(partOptions(chain).map(({ label }) => label)).toEqual([
      '230 kV and above',
      'Area 1',
      'Area 2 East',
    ]);
  });

  it.each([
    [{ kind: 'area', id: 2 }, [3, 4, 5], [2], [2, 3, 4]],
    [{ kind: 'backbone', kv: 230 }, [1, 2], [], [1]],
    [{ kind: 'neighbours', buses: [2], steps: 1 }, [1, 2, 3], [], [1, 2]],
    [{ kind: 'neighbours', buses: [5], steps: 2 }, [3, 4, 5], [], [3, 4]],
  ])('shows %j', async (scope, buses, fringe, branches) => {
    const { nodes, links } = await buildGraph(chain, layout, scope);
    const ids = (shapes) => shapes.map(({ id }) => id).sort();
    expect(ids(nodes.filter((node) => !node.isFringe))).toEqual(buses);
    expect(ids(nodes.filter((node) => node.isFringe))).toEqual(fringe);
    expect(ids(links)).toEqual(branches);
  });

  it('takes a loading at the worse end, of the chosen rating, and of a current where that is the limit', () => {
    expect(['a', 'b', 'c'].map((set) => loadingPct(chain, point, 0, set))).toEqual([100, 80, 80]);
    expect(loadingPct(chain, point, 3)).toBeNull();
    const byCurrent = { ...chain, branches: [{ ...chain.branches[0], limitsCurrent: true }] };
    const sagging = { ...point, buses: { ...point.buses, vm: [1, 0.8] } };
    expect(loadingPct(byCurrent, sagging, 0)).toBeCloseTo(125, 9);
  });

  it('takes what runs, what is open and what is dead from the point, and marks the outage', () => {
    const look = {
      point,
      out: [{ element: 'branch', id: 4 }],
      started: [{ element: 'generator', id: 3 }],
      flagged: [{ element: 'branch', id: 1 }],
    };
    const scene = draw(look);
    expect(scene.dots.map(({ fill }) => fill === theme.surface)).toEqual([false, false, true, false, true]);
    expect(strokeOf(scene, 4)).toMatchObject({ dashed: true, colour: theme.text });
    expect(strokeOf(scene, 1).colour).toBe(theme.limit);
    expect(scene.marks.find(({ fill }) => fill === theme.text).x).toBeCloseTo(
      (scene.dots[3].x + scene.dots[4].x) / 2,
      6,
    );
    expect(keyOf(look).slice(4)).toEqual([
      'No supply',
      'Open',
      'Tie line',
      'Started',
      'Contingency',
      'Violation',
    ]);
    expect(shade(whole, pointOverlays(chain, point)[1], theme).values.has(5)).toBe(false);
  });

  it('describes an element by the case’s ids and the point’s values', () => {
    const described = (element, id) => describeElement(chain, { element, id }, { point });
    expect(described('branch', 4).title).toBe('Branch 4-5 circuit 2');
    expect(described('generator', 3).title).toBe('Generator G at bus 4');
    expect(described('bus', 5).facts[0]).toEqual({ label: 'Voltage', value: 'No supply' });
    expect(
      described('branch', 2)
        .facts.slice(-2)
        .map(({ value }) => value),
    ).toEqual(['230/138 kV', '1 / 2 East']);
  });
});
