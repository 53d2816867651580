import { operatingCaseAt } from '../../app/flow/operating-case.ts';
import { solvePowerFlow } from '../../app/flow/planner-flow.ts';
import { casePointOf } from '../../app/grid/case-point.ts';
import { buildStructure } from '../../app/grid/conditions.ts';

/** The voltages of a textbook power flow on a case: one slack bus, and no reactive limits. */
export function textbookVoltages(grid) {
  const flow = solvePowerFlow(operatingCaseAt(buildStructure(grid)), {
    slack: 'single',
    qLimits: false,
    keepBusTypes: true,
  });
  const { vm, va } = casePointOf(flow.network, flow.solution, flow.loads).buses;
  const reference = va[grid.buses.findIndex(({ type }) => type === 'reference')];
  return { vm, va: va.map((angle) => angle - reference) };
}
