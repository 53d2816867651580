import { withProjectFiles } from '../../formats/projects/read.ts';
import { fileExtension } from '../../formats/bytes/text.ts';
import { describeChangedSettings } from '../../formats/psse/write.ts';
import { caseAt } from '../../grid/case-point.ts';
import { sentences } from '../../outages/verdict.ts';
import { solvedCaseBytes } from '../../formats/write-solutions.ts';
import { checkReport } from '../../report/documents/check.ts';
import { checkStoredCase } from '../../run/check/check.ts';
import type { Sink } from '../../run/runner.ts';
import { flowOptions, monitoredCase } from '../screening-inputs.ts';
import { defineStudy, onlyEntry } from '../study.ts';
import { CHECK } from './options.ts';
import { checkText } from './text.ts';
import { view } from './view.ts';

export const study = defineStudy({
  ...CHECK,
  ...view,
  plan(values) {
    const { project, rating, repair } = values;
    const grid = monitoredCase(withProjectFiles(values.case, project), values);
    const warnings = [...grid.warnings];
    const settings = { ...flowOptions(grid, values, (sentence) => warnings.push(sentence)), rating, repair };
    return { basis: { case: { ...grid, warnings } }, settings };
  },
  task: ({ basis, settings }, sink: Sink<ReturnType<typeof checkStoredCase>>) =>
    sink.write(checkStoredCase(basis.case, settings), 0),
  summarise: (_, entries) => onlyEntry(entries).result,
  isUnsolved: ({ repair, status, unservedMw }) =>
    repair ? repair.status !== 'redispatched' || unservedMw !== 0 : status !== 'feasible',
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
