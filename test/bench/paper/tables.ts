import { mean } from '../../../app/base/vectors.ts';
import { ScenarioRestorer } from '../../../app/study/scenario-restorer.ts';
import { bestSeconds, figure } from '../measure.ts';
import { PAPER_TEST_SCENARIOS, PUBLISHED, SOURCES } from './published.ts';

export const COLUMN_NAMES = [...SOURCES.map((source) => source.toUpperCase()), 'All'];

/** Our rows, each with the paper's row that it stands beside. */
const ROWS = {
  initial: 'initial',
  benchmark: 'benchmark',
  unit: 'unit',
  paper: 'trained',
  adaptive: undefined,
};
const TIMED_SCENARIOS = 10;

const scaled = ({ summary }) => (summary.loss === null ? null : PAPER_TEST_SCENARIOS * summary.loss);
const loss = (value) => (value >= 0.01 ? figure(value, 2) : value.toExponential(1));

export function scenarioRow({ network, version, draws, dataset, columns }) {
  const adaptive = columns.map((column) => column.adaptive.summary);
  const feasible = Math.round(
    dataset.test.length * adaptive.reduce((sum, { feasibleShare }) => sum + feasibleShare, 0),
  );
  const counts = [draws, dataset.setAside.length, dataset.train.length, dataset.test.length].map((count) =>
    figure(count, 6),
  );
  const restorations = adaptive.length * dataset.test.length;
  return [
    network,
    version,
    ...counts,
    loss(scaled(columns[0].mean)),
    `${figure(feasible, 6)} of ${figure(restorations, 6)}`,
  ];
}

export function lossRows({ network, columns }) {
  return Object.entries(ROWS).map(([row, publishedRow], position) => {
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
  return ['paper', 'adaptive'].map((recipe) => {
    const cells = columns.map(({ [recipe]: { model } }, index) => {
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

export function contests({ network, columns }) {
  const { trained, benchmark } = PUBLISHED[network];
  return columns.map((column, index) => {
    const ours = {
      adaptive: scaled(column.adaptive),
      paper: scaled(column.paper),
      benchmark: scaled(column.benchmark),
    };
    return {
      cell: `${network} ${COLUMN_NAMES[index]}`,
      ours,
      trained: trained[index],
      beatsBenchmark: trained[index] < benchmark[index],
    };
  });
}

export function verdicts(everyCell) {
  const published = everyCell.filter(({ trained }) => trained);
  const gains = published.map(({ ours, trained }) => trained / ours.adaptive);
  const list = (cells) => cells.map(({ cell }) => cell).join(', ') || 'none';
  return [
    `Adaptive is ${figure(Math.exp(mean(gains.map(Math.log))), 2)} times below the paper's trained loss in geometric mean over ${published.length} cells, and ${figure(Math.min(...gains), 2)} times in the closest.`,
    `Adaptive above the paper's trained loss: ${list(published.filter(({ ours, trained }) => ours.adaptive > trained))}.`,
    `Adaptive above our benchmark: ${list(everyCell.filter(({ ours }) => ours.adaptive > ours.benchmark))}.`,
    `Our paper recipe above our benchmark, where the paper's is below its own: ${list(published.filter(({ ours, beatsBenchmark }) => beatsBenchmark && ours.paper > ours.benchmark))}.`,
    `Our paper recipe above the paper's trained loss: ${list(published.filter(({ ours, trained }) => ours.paper > trained))}.`,
  ];
}
