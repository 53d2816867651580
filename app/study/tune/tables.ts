import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../report/columns.ts';
import type {
  CaseChange,
  ConventionScore,
  DeratedLimit,
  LossFactor,
  MustRunRule,
  RuleEvidence,
} from '../../tune/results.ts';
import { CONVENTION_NAMES } from './options.ts';

const { count, id, significant, tenths, voltage: fourDecimals } = NUMBER_STYLES;

const QUANTITIES: Record<CaseChange['kind'], string> = {
  conductance: 'Shunt load',
  reactance: 'Reactance',
  rating: 'Rating',
  cost: 'Marginal cost',
};

export const SCORE_COLUMNS: Column<ConventionScore>[] = [
  textColumn({ key: 'convention', title: 'DC convention' }, ({ convention }) => CONVENTION_NAMES[convention]),
  numberColumn(
    { key: 'untuned', title: 'Untuned', unit: 'MW²' },
    significant,
    (row) => row.untuned.squaredError,
  ),
  numberColumn(
    { key: 'closedForm', title: 'Closed form', unit: 'MW²' },
    significant,
    (row) => row.closedForm.squaredError,
  ),
  numberColumn({ key: 'tuned', title: 'Tuned', unit: 'MW²' }, significant, (row) => row.tuned.squaredError),
  numberColumn({ key: 'ratio', title: 'Tuned / untuned' }, significant, ({ ratio }) => ratio),
  numberColumn({ key: 'solvedBefore', title: 'Solved, untuned' }, count, (row) => row.untuned.solved),
  numberColumn({ key: 'solved', title: 'Solved, tuned' }, count, (row) => row.tuned.solved),
];

export const CHANGE_COLUMNS: Column<CaseChange>[] = [
  textColumn({ key: 'name', title: 'Element' }, ({ name }) => name),
  textColumn({ key: 'kind', title: 'Quantity' }, ({ kind, unit }) => `${QUANTITIES[kind]} (${unit})`),
  numberColumn({ key: 'from', title: 'From' }, significant, ({ from }) => from),
  numberColumn({ key: 'to', title: 'To' }, significant, ({ to }) => to),
  numberColumn(
    {
      key: 'size',
      title: 'Bears on',
      unit: 'MW',
      help: 'The MW of flow, load or dispatch that the change bears on.',
    },
    tenths,
    ({ sizeMw }) => sizeMw,
  ),
  textColumn({ key: 'why', title: 'Why' }, ({ why }) => why),
];

const evidenceColumns = <Rule extends RuleEvidence>(needless: string): Column<Rule>[] => [
  numberColumn({ key: 'learned', title: 'Hours learned from' }, count, ({ learned }) => learned.needed),
  numberColumn({ key: 'needed', title: 'Held out: needed' }, count, ({ heldOut }) => heldOut.needed),
  numberColumn({ key: 'caught', title: 'Caught' }, count, ({ heldOut }) => heldOut.caught),
  numberColumn({ key: 'needless', title: needless }, count, ({ heldOut }) => heldOut.needless),
];

export const MUST_RUN_COLUMNS: Column<MustRunRule>[] = [
  textColumn({ key: 'rule', title: 'Rule' }, ({ rule }) => rule),
  ...evidenceColumns<MustRunRule>('Needlessly forced'),
];

export const LIMIT_COLUMNS: Column<DeratedLimit>[] = [
  textColumn({ key: 'name', title: 'Branch' }, ({ name }) => name),
  numberColumn({ key: 'rating', title: 'Rating', unit: 'MVA' }, count, ({ ratingMva }) => ratingMva),
  numberColumn({ key: 'limit', title: 'Limit', unit: 'MW' }, count, ({ limitMw }) => limitMw),
  textColumn({ key: 'reason', title: 'Leaves room for' }, ({ contingency }) =>
    contingency === null ? 'its MVAr' : `the loss of ${contingency}`,
  ),
  ...evidenceColumns<DeratedLimit>('Needlessly limited'),
];

export const LOSS_FACTOR_COLUMNS: Column<LossFactor>[] = [
  numberColumn({ key: 'bus', title: 'Bus' }, id, ({ bus }) => bus),
  textColumn({ key: 'name', title: 'Name' }, ({ name }) => name ?? null),
  numberColumn({ key: 'factor', title: 'Marginal loss factor' }, fourDecimals, ({ factor }) => factor),
  numberColumn(
    { key: 'error', title: 'Held out: mean error' },
    fourDecimals,
    ({ heldOutError }) => heldOutError,
  ),
  numberColumn(
    { key: 'share', title: 'Share of the losses', unit: '%' },
    significant,
    ({ share }) => 100 * share,
  ),
];
