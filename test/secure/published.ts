// The public cases for security, with what their references found.
import { readFileSync } from 'node:fs';
import { readCase } from '../../app/formats/read-case.ts';
import { withCosts } from '../../app/formats/read-costs.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { planContingencies } from '../../app/study/secure-inputs.ts';
import { filesOf, PUBLISHED } from '../schedule/published.ts';
import { sharedPath } from '../support/shared.ts';

const rts = (name) => sharedPath('secure/rts-gmlc', name);
const fileAt = (name) => ({ name, bytes: readFileSync(name) });
const USUAL = { slack: 'distributed', qLimits: true, rating: 'c' };

/** All on RTS-GMLC with its emergency ratings. Only the first has a reference, and a list. */
export const SECURED = {
  reference: {
    case: rts('case.m'),
    tables: { ...PUBLISHED.weeks.tables, commitment: rts('commitment.csv') },
    list: rts('outages.csv'),
    reference: rts('expected.csv'),
  },
  weeks: { case: rts('case.m'), tables: PUBLISHED.weeks.tables, rules: { operable: true, allow: ['start'] } },
  year: { case: rts('case.m'), tables: PUBLISHED.year.tables, rules: { operable: true, allow: ['start'] } },
  texas: PUBLISHED.texas,
};

/** As `restoreSchedule` takes it. */
export async function securedRequest(study) {
  const grid = readCase(readFileSync(study.case), study.case);
  const contingencies = planContingencies(grid, {
    ...USUAL,
    voltageMargin: 0.05,
    list: study.list && fileAt(study.list),
  });
  return {
    ...study.rules,
    case: grid,
    schedule: await readSchedule(grid, filesOf(study), {}),
    contingencies,
  };
}

/** A case of the GO Competition under its rules, as `solveSecurely` takes it. */
export async function competitionPlan(name) {
  const file = (extension) => fileAt(sharedPath('secure/go1', name, `case.${extension}`));
  const grid = await withCosts(readCase(file('raw').bytes, 'case.raw'), file('rop'));
  const rules = { list: file('con'), participation: file('inl'), slack: 'area', lineRatings: 'current' };
  return planContingencies(grid, { ...USUAL, ...rules });
}
