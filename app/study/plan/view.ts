import type { Project } from '../../grid/project.ts';
import type { BuildPlan, PlannedProject, UncuredHour } from '../../planning/results.ts';
import { arePlaceholders } from '../../planning/settings.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../report/columns.ts';
import { countOf, formatCount } from '../../report/format.ts';
import {
  costText,
  describeProject,
  pairFact,
  plainNumber,
  STATUS_LABELS,
  strainColumns,
} from '../../report/planning-columns.ts';
import { stepNoun } from '../../report/schedule-verdict.ts';
import type { Verdict } from '../../report/verdict.ts';
import { studyTable, type View } from '../view.ts';

const { count } = NUMBER_STYLES;

const projectColumns = (unit?: string): Column<Project>[] => [
  textColumn({ key: 'name', title: 'Project' }, ({ name }) => name),
  textColumn({ key: 'changes', title: 'Work' }, describeProject),
  numberColumn({ key: 'cost', title: 'Cost', unit }, { format: plainNumber }, ({ cost }) => cost),
];

const WORTH_COLUMNS: Column<PlannedProject>[] = [
  numberColumn(
    { key: 'gainedAlone', title: 'Gained alone', help: 'The hours that it cures with no other project' },
    count,
    (project) => project.gainedAlone,
  ),
  numberColumn(
    { key: 'lostWithout', title: 'Lost without', help: 'The hours that the plan loses if it is left out' },
    count,
    (project) => project.lostWithout,
  ),
];

const UNCURED_COLUMNS: Column<UncuredHour>[] = [
  textColumn({ key: 'scenario', title: 'Hour' }, ({ scenario }) => scenario),
  textColumn(
    { key: 'description', title: 'Cause' },
    ({ description }) => `${description[0].toUpperCase()}${description.slice(1)}`,
  ),
  textColumn({ key: 'curable', title: 'Other candidates' }, ({ curable }) =>
    curable ? 'Would cure it, but lose others' : null,
  ),
];

const HOUR_COLUMNS: Column<BuildPlan['byHour'][number]>[] = [
  textColumn({ key: 'scenario', title: 'Hour' }, ({ scenario }) => scenario),
  textColumn({ key: 'before', title: 'Before' }, ({ before }) => STATUS_LABELS[before]),
  textColumn({ key: 'after', title: 'After' }, ({ after }) => STATUS_LABELS[after]),
];

const MEANINGS: Record<BuildPlan['goal'], string> = {
  feasible:
    'Feasible means that the intact grid serves all load within every limit. Contingencies were not studied; --secure does that.',
  secure:
    'Secure means that the grid serves all load within its limits, also after any one of the contingencies.',
};
const PLACEHOLDERS = 'Those prices are placeholders, and no estimate. ';

const metIn = (plan: BuildPlan) => ({
  before: plan.secureBefore ?? plan.feasibleBefore,
  after: plan.secureAfter ?? plan.feasibleAfter,
});

function verdict(plan: BuildPlan): Verdict {
  const { goal, hours, projects, uncured, harmed, unitCosts } = plan;
  const steps = (many: number): string => countOf(many, stepNoun(plan.stepHours));
  const { before, after } = metIn(plan);
  const priced = (cost: number): string => costText(cost, plan.costUnit);
  const unfeasible = hours - plan.feasibleAfter;
  const means = unitCosts ? 'SVC or uprate' : 'candidate';
  const [commonest] = [...Map.groupBy(uncured, ({ cause }) => cause)].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const outcome = `${after === hours && hours > 1 ? 'all' : `${formatCount(after)} of`} ${steps(hours)} ${after === 1 ? 'is' : 'are'} ${goal}`;
  const headline =
    projects.length > 0
      ? `Build ${countOf(projects.length, 'project')} at a cost of ${priced(plan.cost)}: then ${outcome}, against ${formatCount(before)} without ${projects.length > 1 ? 'them' : 'it'}.`
      : uncured.length > 0
        ? `No ${means} was found that helps: ${outcome}.`
        : `Nothing needs to be built: ${outcome} already.`;
  const points = [
    commonest !== undefined &&
      `${steps(uncured.length)} ${uncured.length > 1 ? 'stay' : 'stays'} not ${goal}. The ${uncured.length > 1 ? `commonest cause, in ${formatCount(commonest[1].length)}` : 'cause'}: ${commonest[0]}.`,
    goal === 'secure' &&
      unfeasible > 0 &&
      `${steps(unfeasible)} of those ${unfeasible > 1 ? 'are' : 'is'} not feasible even without a contingency. Only secure ones count here, so plan without --secure to see what would make them feasible.`,
    harmed.length > 0 && `The plan itself harms ${steps(harmed.length)} of those, first ${harmed[0]}.`,
    unitCosts !== undefined &&
      projects.length > 0 &&
      `The projects are proposals, priced at ${priced(unitCosts.svcCost)} for each MVAr of an SVC, ${priced(unitCosts.uprateCost)} for each MVA of an uprate, and ${priced(unitCosts.siteCost)} for each project. ${arePlaceholders(unitCosts) ? PLACEHOLDERS : ''}The sizes have no margin.`,
    before < hours &&
      `The plan is good, but not proven best. It was searched for on ${steps(plan.search.hours)}, and verified on ${hours > 1 ? `all ${formatCount(hours)}` : 'it'}.`,
    MEANINGS[goal],
  ];
  return {
    tone: uncured.length === 0 ? 'good' : projects.length > 0 ? 'warning' : 'bad',
    headline,
    points: points.filter((point) => point !== false),
  };
}

function tables(plan: BuildPlan) {
  const { appraisedHours, hours, goal } = plan;
  const noun = `${stepNoun(plan.stepHours)}s`;
  const estimate =
    appraisedHours < hours
      ? ` These two are estimates, from ${formatCount(appraisedHours)} ${noun} spread evenly over the study.`
      : '';
  const worth = `The last columns count ${goal} ${noun}: those that a project gains by itself, and those that the plan loses without it.${estimate}`;
  return [
    studyTable({
      key: 'projects',
      title: 'Projects to build',
      help: worth,
      columns: [...projectColumns(plan.costUnit), ...WORTH_COLUMNS],
      rows: plan.projects,
    }),
    studyTable({
      key: 'causes',
      title: 'Causes, before and after',
      columns: strainColumns('Cause'),
      rows: plan.causes,
    }),
    studyTable({
      key: 'uncured',
      title: 'Hours that are not cured',
      columns: UNCURED_COLUMNS,
      rows: plan.uncured,
    }),
    studyTable({
      key: 'rejected',
      title: 'Candidates left out',
      columns: projectColumns(plan.costUnit),
      rows: plan.rejected,
    }),
    studyTable({ key: 'hours', isLong: true, title: 'Every hour', columns: HOUR_COLUMNS, rows: plan.byHour }),
  ];
}

export const view = {
  verdict,
  figures: (plan) => [
    { label: 'Projects', text: formatCount(plan.projects.length), figure: { value: plan.projects.length } },
    { label: 'Cost', text: costText(plan.cost, plan.costUnit), figure: { value: plan.cost } },
    ...pairFact(`Feasible ${stepNoun(plan.stepHours)}s`, {
      before: plan.feasibleBefore,
      after: plan.feasibleAfter,
    }),
    ...pairFact(`Secure ${stepNoun(plan.stepHours)}s`, {
      before: plan.secureBefore,
      after: plan.secureAfter,
    }),
    ...pairFact('Load not served, MWh', plan.unservedMwh),
  ],
  tables,
} satisfies View<BuildPlan>;
