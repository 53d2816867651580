// What every study does for a case that rests on assumptions, as a PyPSA network does.
import { withPowerFactor } from '../formats/pypsa/assumptions.ts';
import type { Case } from '../grid/case.ts';
import type { Study } from './study.ts';
import { withAssumed } from './view.ts';

/** The study with `--power-factor` applied to its case, and with the case's assumptions in each form of its verdict. */
export function withAssumptions(study: Study): Study {
  const { text, document, json } = study;
  return {
    ...study,
    async plan(values, context) {
      const { case: grid, powerFactor } = values as { case?: Case; powerFactor?: number };
      const own =
        grid && powerFactor !== undefined ? { ...values, case: withPowerFactor(grid, powerFactor) } : values;
      const plan = await study.plan(own as typeof values, context);
      // The tables have been read by now, and the basis is stored with every shard.
      if (plan.basis.case.ownTables) plan.basis.case = { ...plan.basis.case, ownTables: undefined };
      return plan;
    },
    summarise(basis, entries) {
      const [result, { assumed }] = [study.summarise(basis, entries), basis.case];
      return assumed ? { ...result, assumed } : result;
    },
    verdict: (result, grid) => withAssumed(study.verdict(result, grid), result),
    text:
      text &&
      ((run) =>
        text(run).toSpliced(1, 0, ...(run.basis.case.assumed ? [run.basis.case.assumed.join('\n')] : []))),
    document:
      document &&
      ((run, provenance) => {
        const report = document(run, provenance);
        return { ...report, verdict: withAssumed(report.verdict, run.result) };
      }),
    json(run) {
      const own = json?.(run) ?? run.result;
      const { assumed } = run.basis.case;
      if (!assumed) return own;
      const verdict =
        'verdict' in own && typeof own.verdict === 'string' && [own.verdict, ...assumed].join(' ');
      return { assumed, ...own, ...(verdict && { verdict }) };
    },
  };
}
