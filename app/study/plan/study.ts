import { fileExtension } from '../../formats/bytes/text.ts';
import { readProjects } from '../../formats/projects/read.ts';
import { projectRows } from '../../formats/projects/table.ts';
import { csvBytes } from '../../formats/tables/write-csv.ts';
import { xlsxBytes } from '../../formats/tables/write-xlsx.ts';
import type { Case } from '../../grid/case.ts';
import type { Trial } from '../../planning/plan/trial.ts';
import type { BuildPlan } from '../../planning/results.ts';
import { arePlaceholders, DEFAULT_COST_UNIT } from '../../planning/settings.ts';
import { beforeAndAfter } from '../../report/documents/before-and-after.ts';
import { planProjects } from '../../run/plan/plan.ts';
import { Tape } from '../../run/plan/tape.ts';
import type { Sink } from '../../run/runner.ts';
import { pick } from '../options/option.ts';
import { plainDocument, plainText } from '../present.ts';
import { planSchedule } from '../schedule/plan.ts';
import { planContingencies } from '../secure-inputs.ts';
import { defineStudy } from '../study.ts';
import { PLAN, UNIT_COSTS } from './options.ts';
import { view } from './view.ts';

/** Each trial as it is made, for a stopped run to resume from, and last the plan. */
type Entry = Trial | BuildPlan;
const isTrial = (entry: Entry): entry is Trial => 'met' in entry;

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
    const unitCosts = pick(UNIT_COSTS, values);
    const costUnit =
      values.costUnit ?? (list ? list.costUnit : arePlaceholders(unitCosts) ? DEFAULT_COST_UNIT : undefined);
    const setAside =
      basis.setAside?.map(({ id, reason }) => `The contingency ${id} is not screened: ${reason}.`) ?? [];
    return {
      total: Infinity,
      item: 'trial',
      basis: {
        case: request.case,
        costUnit,
        warnings: [...(list?.warnings ?? []), ...basis.warnings, ...setAside],
      },
      request: {
        ...request,
        candidates: list?.projects,
        unitCosts,
        weighAll: values.weighAll,
        contingenciesOf: values.secure ? (grid: Case) => planContingencies(grid, values) : undefined,
      },
    };
  },
  async task({ request }, sink: Sink<Entry>, context) {
    const earlier = [...(sink.earlier ?? [])] as Entry[];
    if (!earlier.every(isTrial)) return;
    let position = earlier.length;
    const write = (entry: Entry) => sink.write(entry, position++);
    await write(await planProjects(request, context, new Tape(earlier, write)));
  },
  summarise(basis, entries: Iterable<Entry>): BuildPlan {
    const plan = [...entries].at(-1) as BuildPlan;
    return { ...plan, costUnit: basis.costUnit, warnings: [...basis.warnings, ...plan.warnings] };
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
