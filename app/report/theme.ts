import type { Method } from '../restore/methods.ts';
import { isCombination } from './glossary.ts';

/** Methods are coloured from Okabe and Ito's palette and sources from Paul Tol's; both are colour-blind safe. */
export interface ChartTheme {
  fontFamily: string;
  surface: string;
  text: string;
  muted: string;
  axis: string;
  gridLine: string;
  restored: string;
  /** Limits, and whatever breaks them. */
  limit: string;
  /** What has no result at all. */
  failure: string;
  /** Inside bars, faint enough for marks to be seen on them. */
  restoredFill: string;
  limitFill: string;
  methods: Record<Method, string>;
  sources: string[];
  /** From little to much; the first colour is the nearest to the surface's. */
  sequential: string[];
}

const fontFamily = "'Inter Variable', system-ui, sans-serif";

const light: ChartTheme = {
  fontFamily,
  surface: '#ffffff',
  text: '#1b2230',
  muted: '#566072',
  axis: '#b9c0cb',
  gridLine: '#e8ebef',
  restored: '#0072b2',
  limit: '#d55e00',
  failure: '#e8c800',
  restoredFill: '#c4def0',
  limitFill: '#f5cfb0',
  methods: {
    initial: '#7d8590',
    benchmark: '#d55e00',
    distributed: '#e69f00',
    unit: '#56b4e9',
    trained: '#0072b2',
    mean: '#cc79a7',
  },
  sources: ['#44aa99', '#332288', '#117733', '#aa4499', '#999933', '#882255', '#cc6677', '#66b8de'],
  sequential: ['#eef5fb', '#bcd9ee', '#7ab4dc', '#2470ad', '#0a3d75'],
};

const dark: ChartTheme = {
  fontFamily,
  surface: '#1a1e26',
  text: '#e6e9ef',
  muted: '#a3acbb',
  axis: '#4d5667',
  gridLine: '#2a303b',
  restored: '#3d9be9',
  limit: '#f5793a',
  failure: '#f0e442',
  restoredFill: '#244566',
  limitFill: '#633a24',
  methods: {
    initial: '#9aa3b0',
    benchmark: '#f5793a',
    distributed: '#f0c850',
    unit: '#b3e0fa',
    trained: '#3d9be9',
    mean: '#dd8fbb',
  },
  sources: ['#44bb99', '#a79bf0', '#bbcc33', '#e07fd0', '#eedd88', '#ffaabb', '#aaaa00', '#99ddff'],
  sequential: ['#202b3b', '#24476e', '#2a649c', '#74b4ea', '#cbe6ff'],
};

export const CHART_THEMES = { light, dark };

const BUILT_IN_SOURCES = ['socp', 'qc', 'sdp', 'lpac', 'dc', 'ml', 'dcll'];

/** A built-in source always has the same place in the palette; the user's own take the places left free. */
export function sourceSlot(source: string, sources: readonly string[]): number {
  if (BUILT_IN_SOURCES.includes(source)) return BUILT_IN_SOURCES.indexOf(source);
  const slots = [...light.sources.keys()].reverse();
  const free = slots.filter((slot) => !sources.includes(BUILT_IN_SOURCES[slot]));
  const own = sources.filter((name) => !BUILT_IN_SOURCES.includes(name));
  return free[Math.max(0, own.indexOf(source)) % free.length];
}

export function sourceColour(theme: ChartTheme, source: string, sources: readonly string[]): string {
  return isCombination(source, sources) ? theme.text : theme.sources[sourceSlot(source, sources)];
}

/** The sequential colour at a depth from 0 to 1. */
export function shade({ sequential }: ChartTheme, depth: number): string {
  const place = depth * (sequential.length - 1);
  const [from, to] = [sequential[Math.floor(place)], sequential[Math.ceil(place)]];
  const channels = [1, 3, 5].map((at) => {
    const [low, high] = [from, to].map((colour) => parseInt(colour.slice(at, at + 2), 16));
    return Math.round(low + (high - low) * (place % 1));
  });
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}
