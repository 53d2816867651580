import type { Graph } from './graph.ts';
import { busState, isOpen, lineStyles, type Look } from './scene.ts';
import {
  busDot,
  type BusState,
  outageMark,
  ring,
  type Shape,
  startMark,
  type Stroke,
  tieMark,
} from './symbols.ts';

/** The box that an entry's shapes are drawn in. */
export const SYMBOL_PX = { width: 14, height: 14 };
const CENTRE = { x: SYMBOL_PX.width / 2, y: SYMBOL_PX.height / 2 };
const WIDEST_LINE_PX = 4;

export interface KeyEntry {
  label: string;
  shapes: Shape[];
}

const BUS_LABELS: [BusState, string][] = [
  ['generating', 'Generation'],
  ['idle', 'Generators off'],
  ['dead', 'No supply'],
];

const line = (colour: string, width: number, dashed = false): Stroke[] => [
  { path: [0, SYMBOL_PX.width].map((x) => ({ x, y: CENTRE.y })), colour, width, dashed },
];

/** Only what the graph has. */
export function keyEntries(graph: Graph, look: Look): KeyEntry[] {
  const { levels, nodes, links } = graph;
  const { theme, point, shading, flagged = [], out = [], started = [], binding = [] } = look;
  const entry = (isPresent: boolean, label: string, shapes: Shape[]) =>
    isPresent ? [{ label, shapes }] : [];
  const ranks = new Set(links.map((link) => link.rank));
  const states = new Set(nodes.map((node) => busState(graph, node, point)));
  return [
    ...lineStyles(graph, look).flatMap(({ colour, weight }, rank) =>
      entry(
        levels.length > 0 && ranks.has(rank),
        rank < levels.length ? `${levels[rank]} kV` : 'Lower',
        line(shading ? theme.muted : colour, WIDEST_LINE_PX * weight),
      ),
    ),
    ...BUS_LABELS.flatMap(([state, label]) =>
      entry(states.has(state), label, [busDot(CENTRE, state, 5, theme.muted, theme)]),
    ),
    ...entry(
      links.some((link) => isOpen(graph, link, point)),
      'Open',
      line(theme.muted, 1.5, true),
    ),
    ...entry(
      links.some(({ isTie }) => isTie),
      'Tie line',
      [...line(theme.muted, 1.5), tieMark(CENTRE, { x: 1, y: 0 }, 5, theme)],
    ),
    ...entry(started.length > 0, 'Started', startMark(CENTRE, theme)),
    ...entry(out.length > 0, 'Contingency', outageMark(CENTRE, 6.5, theme)),
    ...entry(binding.length > 0, 'Binding limit', [ring(CENTRE, 4.5, theme.methods.distributed)]),
    ...entry(flagged.length > 0, 'Violation', [ring(CENTRE, 4.5, theme.limit)]),
  ];
}
