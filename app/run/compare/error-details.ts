import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Network } from '../../grid/network.ts';
import type { State } from '../../grid/rows.ts';
import { clamp } from '../../base/vectors.ts';
import { pick } from '../../learn/dense.ts';
import type { ComparisonDetail, Curve, ScenarioError, ScenarioResult } from '../restore/results.ts';

const SCENARIOS_KEPT = 200;
const DENSITY_BINS = 50;
/** Absolute errors are counted in bins of equal width on a logarithmic scale. */
const ERROR_BINS = { lowestExponent: -10, highestExponent: 3, perDecade: 8 };

/** The values of one quantity in each scenario, in the user's unit once multiplied by `scale`. */
interface Pairs {
  restored: Float64Array[];
  truths: Float64Array[];
  scale: number;
}

/** `truths` follows `results`, with undefined where a scenario has no true state. */
export function errorDetails(
  network: Network,
  results: readonly ScenarioResult[],
  truths: readonly (State | undefined)[],
): Omit<ComparisonDetail, 'source' | 'method'> {
  const { count } = network.buses;
  const vm: Pairs = { restored: [], truths: [], scale: 1 };
  const va: Pairs = { restored: [], truths: [], scale: 1 / RADIANS_PER_DEGREE };
  const buses = [...network.buses.id.keys()];
  // A reference angle is 0 by definition, so it says nothing of a method.
  const positions = [
    buses,
    buses.filter((bus) => !network.references.includes(bus)).map((bus) => count + bus),
  ];
  results.forEach((result, index) => {
    const truth = truths[index];
    if (result.status === 'failed' || !truth) return;
    [vm, va].forEach((pairs, part) => {
      pairs.restored.push(pick(result.solution, positions[part]));
      pairs.truths.push(pick(truth, positions[part]));
    });
  });
  const badness = ({ status, loss }: ScenarioError): number =>
    status === 'failed' ? Number.MAX_VALUE : (loss ?? Number(status !== 'feasible'));
  const scenarios = results.map((result, index) => scenarioError(network, result, truths[index]));
  const known = vm.restored.length > 0;
  return {
    scenarios: scenarios.sort((a, b) => badness(b) - badness(a)).slice(0, SCENARIOS_KEPT),
    cumulativeError: known ? { vm: cumulativeError(vm), va: cumulativeError(va) } : null,
    densityDifference: known ? { vm: densityDifference(vm), va: densityDifference(va) } : null,
  };
}

function scenarioError({ buses }: Network, result: ScenarioResult, truth: State | undefined): ScenarioError {
  const { scenario, status, verdict } = result;
  if (result.status === 'failed' || !truth) return { scenario, status, verdict, loss: null, worstBus: null };
  const errorOf = (index: number): number => result.solution[index] - truth[index];
  const squareAt = (bus: number): number => errorOf(bus) ** 2 + errorOf(buses.count + bus) ** 2;
  let worst = 0;
  for (let bus = 1; bus < buses.count; bus++) if (squareAt(bus) > squareAt(worst)) worst = bus;
  const worstBus = {
    id: buses.id[worst],
    vmError: errorOf(worst),
    vaError: errorOf(buses.count + worst) / RADIANS_PER_DEGREE,
  };
  return { scenario, status, verdict, loss: result.loss, worstBus };
}

function cumulativeError({ restored, truths, scale }: Pairs): Curve {
  const { lowestExponent, highestExponent, perDecade } = ERROR_BINS;
  const counts = new Float64Array((highestExponent - lowestExponent) * perDecade + 1);
  restored.forEach((values, scenario) => {
    for (let bus = 0; bus < values.length; bus++) {
      const exponent = Math.log10(scale * Math.abs(values[bus] - truths[scenario][bus]));
      counts[clamp(Math.ceil((exponent - lowestExponent) * perDecade), 0, counts.length - 1)]++;
    }
  });
  const total = restored.length * restored[0].length;
  const curve: Curve = { x: [], y: [] };
  for (let bin = 0, sum = 0; sum < total; bin++) {
    sum += counts[bin];
    if (sum === 0) continue;
    curve.x.push(10 ** (lowestExponent + bin / perDecade));
    curve.y.push(sum / total);
  }
  return curve;
}

/** The bins span the true values and a tenth more on either side, so that all methods share them. */
function densityDifference({ restored, truths, scale }: Pairs): Curve {
  let [low, high] = [Infinity, -Infinity];
  for (const values of truths)
    for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  const margin = 0.1 * (high - low) || 1e-3;
  const width = (high - low + 2 * margin) / DENSITY_BINS;
  const density = 1 / (restored.length * restored[0].length * width * scale);
  const y = new Array<number>(DENSITY_BINS).fill(0);
  for (const [table, sign] of [
    [restored, 1],
    [truths, -1],
  ] as const) {
    for (const values of table) {
      for (const value of values) {
        const bin = Math.floor((value - low + margin) / width);
        if (bin >= 0 && bin < DENSITY_BINS) y[bin] += sign * density;
      }
    }
  }
  return { x: y.map((_, bin) => scale * (low - margin + (bin + 0.5) * width)), y };
}
