import { computed } from 'vue';
import { comparedSources } from '../../../app/report/charts/comparison.ts';
import { leadingRow } from '../../../app/report/comparison-verdict.ts';
import { comparedSourceTerm, METHOD_TERMS } from '../../../app/report/glossary.ts';
import type { Method } from '../../../app/restore/methods.ts';
import type { Comparison } from '../../../app/run/restore/results.ts';
import { useQueryChoice } from '../../composables/query.ts';
import { termOptions } from '../../forms/options.ts';

/** The row of a comparison that the user is looking into. At first it is the one that the verdict is about. */
export function useComparedRow(comparison: Comparison) {
  const leader = leadingRow(comparison) ?? comparison.rows[0];
  const sources = comparedSources(comparison);
  const source = useQueryChoice('source', () => [leader.source, ...sources]);
  const methods = computed(() =>
    comparison.rows.filter((row) => row.source === source.value).map((row) => row.method),
  );
  const method = useQueryChoice<Method>('method', () => [
    ...methods.value.filter((option) => option === leader.method),
    ...methods.value,
  ]);
  return {
    source,
    method,
    sourceOptions: termOptions(sources, (option) => comparedSourceTerm(option, comparison.settings.sources)),
    methodOptions: computed(() => termOptions(methods.value, (option) => METHOD_TERMS[option])),
    scenarios: computed(
      () =>
        comparison.details.find((row) => row.source === source.value && row.method === method.value)
          ?.scenarios ?? [],
    ),
  };
}
