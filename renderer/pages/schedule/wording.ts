import type { TableKind } from '../../../app/formats/schedule/reading.ts';
import type { Term } from '../../../app/report/glossary.ts';
import type { Allowance } from '../../../app/schedule/schedule.ts';

export const TABLE_TERMS: Record<TableKind, Term> = {
  dispatch: { label: 'Dispatch', text: 'MW by generator and hour. The only table that is needed.' },
  loads: {
    label: 'Loads',
    text: 'By bus, area, zone or in total. Without it the case’s are scaled to the dispatch.',
  },
  commitment: { label: 'Commitment', text: 'On or off by generator and hour. Without it 0 MW means off.' },
  available: {
    label: 'Available',
    text: 'The MW that renewables could give. Without it they may not rise.',
  },
  flows: { label: 'Flows', text: 'The DC tool’s branch flows, and the schedules of DC lines.' },
  outages: { label: 'Outages', text: 'Branches or generators out, by hour or from-to.' },
  names: { label: 'Names', text: 'A name in the tables, then the case’s.' },
};
export const TABLE_KINDS = Object.keys(TABLE_TERMS) as TableKind[];

export const ALLOWANCE_TERMS: Record<Allowance, Term> = {
  start: { label: 'Start generators', text: 'As few idle generators as it can, where an hour needs them.' },
  shunts: { label: 'Switch shunts', text: 'On their steps, where the case has any.' },
  taps: { label: 'Move taps', text: 'Within the ranges that the case gives.' },
};
