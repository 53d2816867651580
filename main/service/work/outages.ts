import { InputError } from '../../../app/base/errors.ts';
import { readOutageList } from '../../../app/formats/outages/read-list.ts';
import { singleOutages } from '../../../app/outages/outage.ts';
import { type OutagePlan, planOutages } from '../../../app/outages/plan.ts';
import { solveOutage } from '../../../app/run/outages/outages.ts';
import { loadCase, type QueryWork, readGiven } from './scope.ts';
import { unpacked } from './studies/inputs.ts';
import { loadRunCase, pointOf } from './studies/stored.ts';

export const previewList: QueryWork<'outages.previewList'> = ({ caseId, file }, scope) => {
  const { grid } = loadCase(scope.store, caseId);
  const { name, bytes } = readGiven(scope, file);
  const { outages, setAside, warnings } = planOutages(grid, { list: readOutageList(name, bytes, grid) });
  return { outages: outages.length, setAside, warnings };
};

/** A contingency that was repaired earlier comes with its repair. */
export const solveOne: QueryWork<'outages.solve'> = (
  { id, outage: outageId, scenario, repair },
  { store },
) => {
  const run = store.items.run(id, 'outages', 'outage-hours');
  const grid = loadRunCase(store, run);
  const basis = store.items.findContent(id, 'basis');
  const { outages = singleOutages(grid) } =
    (basis ? unpacked<OutagePlan>(basis) : store.items.findContent(id, 'outageList')) ?? {};
  const outage = outages.find((candidate) => candidate.id === outageId);
  if (!outage) throw new InputError(`"${run.name}" has no contingency "${outageId}".`);
  const overHours = run.kind === 'outage-hours' ? store.items.outcome(run, 'outage-hours').study : undefined;
  const hour = overHours
    ? (scenario ?? overHours.results.find((tally) => tally.outage === outageId)?.worstHour)
    : run.scenarios?.[0];
  const source = run.sourceRunId === null ? undefined : store.items.get('run', run.sourceRunId);
  if (source?.kind === 'schedule' && hour === undefined)
    throw new InputError(`The contingency "${outageId}" takes nothing out in any hour of "${run.name}".`);
  const wasRepaired = overHours
    ? overHours.repairs.some((kept) => kept.outage === outageId && kept.worstHour === hour)
    : store.outages.named(id, outageId)?.repair !== undefined;
  const settings = { ...run.settings, repair: repair ?? (run.settings.repair || wasRepaired) };
  const point = source && pointOf(store, source, hour);
  return { scenario: hour ?? null, outage, ...solveOutage(grid, outage, { ...settings, point }) };
};
