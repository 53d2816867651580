import { fileExtension } from '../../formats/bytes/text.ts';
import { describeChangedSettings } from '../../formats/psse/write.ts';
import { caseAt, type CasePoint, storedPoint } from '../../grid/case-point.ts';
import { sentences } from '../../outages/verdict.ts';
import { solvedCaseBytes } from '../../formats/write-solutions.ts';
import { checkReport } from '../../report/documents/check.ts';
import { checkStoredCase } from '../../run/check/check.ts';
import type { Sink } from '../../run/runner.ts';
import { flowOptions, monitoredCase } from '../screening-inputs.ts';
import { DEFAULT_OUTAGE_SETTINGS } from '../../outages/outage.ts';
import type { CaseCheck } from '../../outages/results.ts';
import type { Security } from '../../secure/results.ts';
import { defineStudy, onlyEntry } from '../study.ts';
import { CHECK } from './options.ts';
import { checkText } from './text.ts';
import { view } from './view.ts';

interface Checked {
  result: CaseCheck & Partial<Security>;
  point?: CasePoint;
}

export const study = defineStudy({
  ...CHECK,
  ...view,
  // What only projects and security need is loaded on demand, since most checks are over in a moment.
  async plan(values) {
    const { project, rating, repair } = values;
    const built = project
      ? (await import('../../formats/projects/read.ts')).withProjectFiles(values.case, project)
      : values.case;
    if (values.secure) {
      const { planContingencies } = await import('../secure-inputs.ts');
      const { repairSecurely } = await import('../../run/secure/repair.ts');
      const plan = planContingencies(
        built,
        { ...values, rating: rating ?? DEFAULT_OUTAGE_SETTINGS.rating },
        storedPoint(built),
      );
      return { basis: { case: plan.case }, check: (): Checked => repairSecurely(plan) };
    }
    const grid = monitoredCase(built, values);
    const warnings = [...grid.warnings];
    const settings = { ...flowOptions(grid, values, (sentence) => warnings.push(sentence)), rating, repair };
    const basis = { case: { ...grid, warnings } };
    return { basis, check: (): Checked => checkStoredCase(basis.case, settings) };
  },
  task: ({ check }, sink: Sink<Checked>) => sink.write(check(), 0),
  summarise: (_, entries) => onlyEntry(entries).result,
  isUnsolved: ({ repair, status, unservedMw, secure = true }) =>
    repair ? repair.status !== 'redispatched' || unservedMw !== 0 || !secure : status !== 'feasible',
  outputs: {
    out({ basis, entries, result: { repair, verdict } }, name) {
      const { point } = onlyEntry(entries);
      if (!point) return { said: `Nothing was written to ${name}.` };
      return {
        contents: solvedCaseBytes(basis.case, point, name, { remark: repair?.verdict ?? verdict }),
        said: sentences(
          `The ${repair ? 'repaired' : 'solved'} case is in ${name}.`,
          fileExtension(name) === 'raw' && describeChangedSettings(caseAt(basis.case, point)),
        ),
      };
    },
  },
  document: ({ result }, provenance) => checkReport({ ...provenance, check: result }),
  text: ({ basis, result }) => checkText(basis.case, result),
});
