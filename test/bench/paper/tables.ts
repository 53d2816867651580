import { quantile } from '../../../app/base/vectors.ts';
import { ScenarioRestorer } from '../../../app/run/restore/scenario-restorer.ts';
import { bestSeconds, figure } from '../measure.ts';
import { PAPER_TEST_SCENARIOS, PUBLISHED, SOURCES } from './published.ts';

export const COLUMN_NAMES = [...SOURCES.map((source) => source.toUpperCase()), 'All'];

/** Our rows, each with the paper's row that it stands beside. */
const ROWS = {
  initial: 'initial',
  benchmark: 'benchmark',
  unit: 'unit',
  paper: 'trained',
  affine: undefined,
  adaptive: undefined,
  held: undefined,
};
const TIMED_SCENARIOS = 10;

const scaled = (cell) =>
  typeof cell?.summary.loss === 'number' ? PAPER_TEST_SCENARIOS * cell.summary.loss : null;
const loss = (value) => (value >= 0.01 ? figure(value, 2) : value.toExponential(1));

export function scenarioRow({ network, version, draws, dataset, columns }) {
  const held = columns.flatMap((column) => column.held?.summary ?? []);
  const feasible = Math.round(
    dataset.test.length * held.reduce((sum, { feasibleShare }) => sum + feasibleShare, 0),
  );
  const counts = [draws, dataset.setAside.length, dataset.train.length, dataset.test.length].map((count) =>
    figure(count, 6),
  );
  const restorations = held.length * dataset.test.length;
  return [
    network,
    version,
    ...counts,
    loss(scaled(columns.find((column) => column.mean).mean)),
    `${figure(feasible, 6)} of ${figure(restorations, 6)}`,
  ];
}

export function lossRows({ network, columns }) {
  const measured = Object.entries(ROWS).filter(([row]) => columns.some((column) => column[row]));
  return measured.map(([row, publishedRow], position) => {
    const cells = columns.map((column, index) => {
      const [ours, published] = [scaled(column[row]), PUBLISHED[network][publishedRow]?.[index]];
      if (ours === null) return '';
      const { failures } = column[row].summary;
      return `${loss(ours)}${published ? ` (${loss(published)})` : ''}${failures > 0 ? ` [${failures} failed]` : ''}`;
    });
    return [position === 0 ? network : '', row, ...cells];
  });
}

/** Timed afresh, on one core: from the solutions in memory to the checked result. */
export function timeRows({ network, dataset, columns }) {
  const scenarios = dataset.test.slice(0, TIMED_SCENARIOS);
  return ['paper', 'held'].map((recipe) => {
    const cells = columns.map((column, index) => {
      const model = column[recipe]?.model;
      if (!model) return '';
      const restorer = new ScenarioRestorer({
        case: dataset.case,
        settings: { ...model.record.settings, method: 'trained' },
        model,
      });
      const seconds =
        bestSeconds(() => scenarios.forEach((scenario) => restorer.restore(scenario)), 3) / scenarios.length;
      const published = recipe === 'paper' ? PUBLISHED[network].seconds[index] : undefined;
      return `${figure(1000 * seconds, 2)}${published ? ` (${figure(1000 * published, 4)})` : ''}`;
    });
    return [recipe === 'paper' ? network : '', recipe, ...cells];
  });
}

/** The cells for which the paper gives a trained loss, with its loss over ours by each recipe, nothing held. */
export function contests({ network, columns }) {
  return columns.flatMap((column, index) => {
    const published = PUBLISHED[network].trained[index];
    if (!published || !column.adaptive) return [];
    // A loss over only the scenarios that converged wins nothing.
    const [paper, adaptive] = [column.paper, column.adaptive].map(
      (cell) => cell && (cell.summary.failures > 0 ? 0 : published / scaled(cell)),
    );
    return { network, cell: `${network} ${COLUMN_NAMES[index]}`, paper, adaptive };
  });
}

export function verdicts(cells) {
  const { network } = cells.at(-1);
  const medianGain = (some) =>
    figure(
      quantile(
        some.map(({ adaptive }) => adaptive),
        0.5,
      ),
      2,
    );
  const list = (some) =>
    `${some.length} of ${cells.length} cells (${some.map(({ cell }) => cell).join(', ') || 'none'})`;
  return [
    `With nothing held, the paper's trained loss is ${medianGain(cells)} times the adaptive recipe's in the median cell, and ${medianGain(cells.filter((cell) => cell.network === network))} times on ${network}.`,
    `The adaptive recipe is above the paper's loss in ${list(cells.filter(({ adaptive }) => adaptive < 1))}.`,
    ...(cells.some(({ paper }) => paper !== undefined)
      ? [
          `The paper recipe is above twice the paper's loss in ${list(cells.filter(({ paper }) => paper < 0.5))}.`,
        ]
      : []),
  ];
}
