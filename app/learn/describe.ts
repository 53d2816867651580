import type { Network } from '../grid/network.ts';
import { ROW_QUANTITIES, rowLayout, type RowQuantity, rowsOf } from '../grid/rows.ts';
import { elementIds, QUANTITY_FACTS, userUnitScale } from '../grid/solution.ts';
import { mean } from '../base/vectors.ts';
import type { LearnedQuantity } from './model-summary.ts';
import type { Model } from './model.ts';

/** Each source's fixed weights and biases: how far it can be trusted as it stands, before any scenario bias. */
export function describeModel(network: Network, { record, trusts }: Model): LearnedQuantity[] {
  const layout = rowLayout(network);
  const { sources } = record.settings;
  return ROW_QUANTITIES.flatMap((quantity) => {
    const ids = elementIds(network, QUANTITY_FACTS[quantity].element);
    const weights = sources.map((_, source) => rowsOf(layout, quantity, trusts[source].weights));
    const totalAt = (element: number): number => weights.reduce((sum, source) => sum + source[element], 0);
    return sources.flatMap((source, index) => {
      const given = [...ids.keys()].filter(
        (element) => weights[index][element] > 0 && isFromSource(network, quantity, element),
      );
      if (given.length === 0) return [];
      const biases = rowsOf(layout, quantity, trusts[index].biases);
      return {
        source,
        quantity,
        ids: given.map((element) => ids[element]),
        weights: given.map((element) => weights[index][element]),
        biases: given.map((element) => biases[element] * userUnitScale(network, quantity)),
        trust: mean(given.map((element) => weights[index][element] / totalAt(element))),
      };
    });
  });
}

/** A load bus's injection comes from the scenario and a reference angle is 0, so neither says anything of a source. */
function isFromSource({ buses, references }: Network, quantity: RowQuantity, element: number): boolean {
  if (quantity === 'va') return !references.includes(element);
  return (quantity !== 'p' && quantity !== 'q') || buses.units[element].length > 0;
}
