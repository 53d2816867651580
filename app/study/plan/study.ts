import { fileExtension } from '../../formats/bytes/text.ts';
import { readProjects } from '../../formats/projects/read.ts';
import { projectRows } from '../../formats/projects/table.ts';
import { csvBytes } from '../../formats/tables/write-csv.ts';
import { xlsxBytes } from '../../formats/tables/write-xlsx.ts';
import type { Case } from '../../grid/case.ts';
import type { BuildPlan } from '../../planning/results.ts';
import { beforeAndAfter } from '../../report/documents/before-and-after.ts';
import { planProjects } from '../../run/plan/plan.ts';
import type { Sink } from '../../run/runner.ts';
import { pick } from '../options/option.ts';
import { plainDocument, plainText } from '../present.ts';
import { planSchedule } from '../schedule/plan.ts';
import { planContingencies } from '../secure-inputs.ts';
import { defineStudy, onlyEntry } from '../study.ts';
import { PLAN, UNIT_COSTS } from './options.ts';
import { view } from './view.ts';

/** The tables that a page and a terminal have room for. A workbook has all. */
const printed = {
  ...view,
  tables: (plan: BuildPlan) => view.tables(plan).filter(({ key }) => key !== 'hours'),
};

export const study = defineStudy({
  ...PLAN,
  ...view,
  async plan(values) {
    const { request, basis } = await planSchedule(values);
    const list = values.candidates?.length
      ? readProjects(request.case, values.candidates, { candidates: true })
      : undefined;
    const setAside =
      basis.setAside?.map(({ id, reason }) => `The contingency ${id} is not screened: ${reason}.`) ?? [];
    return {
      basis: { case: request.case, warnings: [...(list?.warnings ?? []), ...basis.warnings, ...setAside] },
      request: {
        ...request,
        candidates: list?.projects,
        unitCosts: pick(UNIT_COSTS, values),
        weighAll: values.weighAll,
        contingenciesOf: values.secure ? (grid: Case) => planContingencies(grid, values) : undefined,
      },
    };
  },
  task: async ({ request }, sink: Sink<BuildPlan>, context) =>
    sink.write(await planProjects(request, context), 0),
  summarise(basis, entries: Iterable<BuildPlan>) {
    const plan = onlyEntry(entries);
    return { ...plan, warnings: [...basis.warnings, ...plan.warnings] };
  },
  isUnsolved: ({ uncured }) => uncured.length > 0,
  outputs: {
    async out({ result }, name) {
      const rows = projectRows(result.projects);
      return {
        contents:
          fileExtension(name) === 'xlsx'
            ? await xlsxBytes([{ name: 'Projects', rows, frozenRows: 1 }])
            : csvBytes(rows),
        said:
          result.projects.length > 0 ? `The projects are in ${name}.` : `The table ${name} holds no project.`,
      };
    },
  },
  text: ({ result, basis }) => plainText({ ...printed, figures: undefined }, result, basis.case),
  document({ result }, provenance) {
    const report = plainDocument({ ...PLAN, ...printed }, result, provenance);
    const maps = beforeAndAfter(result.byHour, result.stepHours);
    return { ...report, sections: report.sections.toSpliced(Number(result.projects.length > 0), 0, ...maps) };
  },
});
