// The few scenarios of a batch that a report shows in full: the peak, the worst, and the one that moved most.
import type { Scenario } from '../../grid/dataset.ts';
import type { Network } from '../../grid/network.ts';
import { loadParts, QUANTITY_FACTS } from '../../grid/solution.ts';
import type { FlowMove, RestoredResult } from '../../run/restore/results.ts';
import { type BeforeAfter, beforeAfter } from '../before-after.ts';
import { branchLoadingChart, dispatchChart, voltageProfileChart } from '../charts/operating-point.ts';
import { type Column, textColumn } from '../columns.ts';
import { formatFixed, isKnown, listOf } from '../format.ts';
import { sourceLabel } from '../glossary.ts';
import type { RestorationInput } from '../input.ts';
import { MOVE_COLUMNS, SPAN_COLUMNS } from '../schedule-tables.ts';
import {
  type Block,
  chartRow,
  paragraph,
  REPORT_THEME,
  type Section,
  sideBySide,
  tableBlock,
  tabulate,
} from './model.ts';

const FLOW_MOVE_COLUMNS: Column<FlowMove>[] = [
  textColumn({ key: 'name', title: 'Branch' }, (move) => move.name),
  ...SPAN_COLUMNS,
];

const MOST_MOVES = 5;
/** What the first page has left under the verdict and the moves. */
const VOLTAGE_HEIGHT = 220;

/** `restored` has the worst first, and `view` is of that one. */
export function namedScenarios(
  network: Network,
  { restoration: { results, settings }, scenarios }: RestorationInput,
  restored: RestoredResult[],
): { sections: Section[]; view?: BeforeAfter } {
  const worst = restored.at(0);
  if (!worst) return { sections: [] };
  const byId = new Map(scenarios.map((scenario) => [scenario.id, scenario]));
  const loadOf = ({ scenario }: { scenario: string }): number => {
    const loads = byId.get(scenario)?.loads;
    return loads ? network.baseMva * loadParts(network, loads).pd.reduce((sum, load) => sum + load, 0) : NaN;
  };
  const peak = highest(results, loadOf);
  const farthest = highest(restored, ({ moves }) => moves?.movedMw ?? NaN);
  const reasons = Map.groupBy(
    [
      [peak, 'peak load'],
      [worst, whyWorst(worst)],
      [farthest, 'most MW moved'],
    ] as const,
    ([result]) => result,
  );
  const viewOf = (result: RestoredResult): BeforeAfter =>
    viewAt(network, settings.sources, result, byId.get(result.scenario));
  const view = viewOf(worst);
  const sections = [...reasons].flatMap(([result, own]): Section[] => {
    if (!result) return [];
    const why = results.length > 1 ? own.flatMap(([, reason]) => reason ?? []).join(', ') : '';
    const title = `Scenario ${result.scenario}${why && `: ${why}`}`;
    if (result.status === 'failed') return [{ title, blocks: [paragraph(result.verdict)] }];
    const text = [...(results.length > 1 ? [result.verdict] : []), figuresOf(result, loadOf(result))].join(
      ' ',
    );
    const charts = result === worst ? chartBlocks(view) : result === peak ? chartBlocks(viewOf(result)) : [];
    return [{ title, blocks: [paragraph(text), ...moveBlocks(result), ...charts] }];
  });
  return { sections, view };
}

/** Of equals the first, and none if no figure is known. */
function highest<Item>(items: Item[], measure: (item: Item) => number): Item | undefined {
  const scores = items.map(measure);
  return items[scores.indexOf(scores.reduce((most, score) => (score > most ? score : most), -Infinity))];
}

function whyWorst({ status, loss }: RestoredResult): string | undefined {
  if (status === 'not-feasible') return 'worst violation';
  return loss === null ? undefined : 'highest voltage error';
}

function viewAt(
  network: Network,
  sources: string[],
  result: RestoredResult,
  scenario?: Scenario,
): BeforeAfter {
  const before = sources.flatMap((source) => {
    const solution = scenario?.sources.get(source);
    return solution ? [{ source, solution }] : [];
  });
  return beforeAfter(network, { result, before, truth: scenario?.truth ?? null, changes: scenario?.changes });
}

function figuresOf({ moves, lossesMw }: RestoredResult, loadMw: number): string {
  const figure = (label: string, value?: number | null): string[] =>
    isKnown(value) ? [`${formatFixed(value, 1)} MW ${label}`] : [];
  const figures = [
    ...figure('of load', loadMw),
    ...figure('of losses', lossesMw),
    ...(moves ? figure(`moved from the ${sourceLabel(moves.source)} solution`, moves.movedMw) : []),
  ];
  return figures.length > 0 ? `It has ${listOf(figures)}.` : '';
}

function moveBlocks({ moves }: RestoredResult): Block[] {
  const column = <Row>(title: string, columns: Column<Row>[], rows: Row[] = []): Section[] =>
    rows.length > 0
      ? [{ title, blocks: [tableBlock(tabulate(null, columns, rows.slice(0, MOST_MOVES)))] }]
      : [];
  const columns = [
    ...column('Largest moves', MOVE_COLUMNS, moves?.largestMoves),
    ...column('Largest changes of flow', FLOW_MOVE_COLUMNS, moves?.largestFlowMoves),
  ];
  return columns.length > 0 ? [sideBySide(...columns)] : [];
}

function chartBlocks(view: BeforeAfter): Block[] {
  const titled = (subject: string): string => `${subject}, scenario ${view.scenario}`;
  const dispatch = (['pg', 'qg'] as const).map((quantity) => ({
    title: titled(QUANTITY_FACTS[quantity].label),
    caption: 'Bars are the restored outputs. Limits far beyond them are not drawn.',
    option: dispatchChart(view, quantity, REPORT_THEME),
  }));
  const voltages = {
    title: titled('Voltage profile'),
    caption: 'Restored voltages, beside their limits and what the sources gave.',
    option: voltageProfileChart(view, REPORT_THEME),
    height: VOLTAGE_HEIGHT,
  };
  const loading = {
    title: titled('Branch loading'),
    caption: 'Apparent power at the end that carries more, against the rating where the case gives one.',
    option: branchLoadingChart(view, REPORT_THEME),
  };
  return [chartRow(voltages), chartRow(...dispatch), chartRow(loading)];
}
