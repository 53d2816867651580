// The rules of a power flow, and of what it is judged by.
import { CONTROL_WORDS, SLACK_MODES } from '../../flow/targets.ts';
import { RATING_SETS } from '../../grid/network.ts';
import { DEFAULT_OUTAGE_SETTINGS } from '../../outages/outage.ts';
import { inGroup } from './option.ts';
import { PARTICIPATION, SCOPE_OPTIONS } from './scope.ts';

/** For every study that runs a planner's power flow. */
export const FLOW_OPTIONS = inGroup('The power flow', {
  slack: {
    kind: 'choice',
    words: SLACK_MODES,
    labels: {
      distributed: 'All generators, by headroom',
      single: 'The swing bus',
      area: 'The areas that a contingency touches',
    },
    default: DEFAULT_OUTAGE_SETTINGS.slack,
    advanced: true,
    label: 'Balanced by',
    help: 'who balances: all generators, the swing bus, or the generators of the areas that a contingency touches',
  },
  participation: PARTICIPATION,
  qLimits: {
    kind: 'switch',
    default: DEFAULT_OUTAGE_SETTINGS.qLimits,
    advanced: true,
    label: 'Hold reactive limits',
    help: 'let generators hold their voltage whatever MVAr it takes',
  },
  controls: {
    kind: 'choices',
    words: CONTROL_WORDS,
    labels: {
      all: 'All that the case does not lock',
      svc: 'Continuous shunts',
      shunts: 'Stepped shunts',
      taps: 'Transformer taps',
      shifters: 'Phase shifters',
      interchange: 'Area interchange',
    },
    advanced: true,
    label: 'Controls that act',
    help: 'the devices that follow their bands; svc is the continuous shunts (default: all are locked)',
  },
  lineRatings: {
    kind: 'choice',
    words: ['current'],
    labels: { current: 'Currents' },
    advanced: true,
    label: 'Line ratings are',
    help: 'take the ratings of lines as currents, whatever the case says',
  },
});

export const RATING = {
  kind: 'choice',
  words: RATING_SETS,
  labels: { a: 'A', b: 'B', c: 'C' },
  default: 'a',
  group: 'The power flow',
  label: 'Ratings',
  help: 'the branch ratings to hold',
} as const;

const SCREENING = inGroup('Contingencies', {
  list: {
    kind: 'file',
    purpose: 'outages',
    label: 'Contingency list',
    help: 'PSS/E .con, MATPOWER change table, CSV or xlsx (default: each branch and generator)',
  },
  rating: {
    ...RATING,
    default: DEFAULT_OUTAGE_SETTINGS.rating,
    label: 'Ratings after a contingency',
    help: 'the branch ratings after a contingency; a branch that lacks the set has the one before',
  },
  voltageMargin: {
    kind: 'number',
    min: 0,
    max: 0.3,
    unit: 'p.u.',
    label: 'Voltage margin',
    help: 'how far a voltage may pass its normal limits after a contingency',
  },
});

/** Which contingencies are screened, and by what limits. */
export const CONTINGENCY_OPTIONS = { ...SCREENING, ...SCOPE_OPTIONS };
