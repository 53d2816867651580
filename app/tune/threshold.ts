// Every piece of advice is a threshold: it applies in the hours in which some figure reaches a value.

export interface Observation {
  value: number;
  /** The hour called for the advice. Undefined where it would have changed nothing, as for a generator that ran anyway. */
  wasNeeded: boolean | undefined;
}

export interface Evidence {
  /** Hours that called for the advice, and those of them in which it applies. */
  needed: number;
  caught: number;
  /** Hours in which it applies though nothing called for it. */
  needless: number;
}

/** An hour that is caught saves a correction by hand, and one that is forced in vain costs only some fuel. */
const WORTH_OF_A_CATCH = 3;
/** Fewer hours are chance, and no rule. */
const FEWEST_CAUGHT = 3;

/** The highest threshold of the greatest worth, if any is worth having. It is -Infinity where it should always apply. */
export function bestThreshold(
  observations: readonly Observation[],
): { threshold: number; worth: number } | undefined {
  const sorted = observations
    .filter(({ wasNeeded }) => wasNeeded !== undefined)
    .sort((a, b) => b.value - a.value);
  let best: { threshold: number; worth: number } | undefined;
  let [worth, caught] = [0, 0];
  sorted.forEach(({ value, wasNeeded }, rank) => {
    worth += wasNeeded ? WORTH_OF_A_CATCH : -1;
    caught += Number(wasNeeded);
    const next = sorted.at(rank + 1);
    if (next?.value !== value && caught >= FEWEST_CAUGHT && worth > (best?.worth ?? 0))
      best = { threshold: next ? Math.floor(value) : -Infinity, worth };
  });
  return best;
}

export function evidenceFor(threshold: number, observations: readonly Observation[]): Evidence {
  const count = (isCounted: (observation: Observation) => boolean): number =>
    observations.filter(isCounted).length;
  return {
    needed: count(({ wasNeeded }) => wasNeeded === true),
    caught: count(({ wasNeeded, value }) => wasNeeded === true && value >= threshold),
    needless: count(({ wasNeeded, value }) => wasNeeded === false && value >= threshold),
  };
}
