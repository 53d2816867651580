// One generator's minimum up and down times, over a run of consecutive steps.

/** `ADDED` is on beyond the schedule. A generator that is `OUT` is off, and cannot be started. */
export const [OFF, OUT, SCHEDULED, ADDED] = [0, 1, 2, 3];

/** In steps, and at least 1. */
export interface MinimumSteps {
  up: number;
  down: number;
}

const isOn = (state: number): boolean => state >= SCHEDULED;

/** The stretches in which it is on, or off, each as its first step and the step after its last. */
export function stretches(states: Uint8Array, on: boolean): [number, number][] {
  const found: [number, number][] = [];
  for (let first = 0, end = 1; end <= states.length; end++) {
    if (end < states.length && isOn(states[end]) === isOn(states[first])) continue;
    if (isOn(states[first]) === on) found.push([first, end]);
    first = end;
  }
  return found;
}

/**
 * Adds steps until no run with an added step is too short, and no pause beside one. The schedule's own breaches stay.
 * A step's state then depends on none further away than `reachOf`.
 */
export function holdMinimumTimes(states: Uint8Array, { up, down }: MinimumSteps): void {
  const add = (first: number, end: number): void => {
    for (let step = first; step < Math.min(end, states.length); step++)
      if (states[step] === OFF) states[step] = ADDED;
  };
  const fillPauses = (): void => {
    for (const [first, end] of stretches(states, false)) {
      const isBetweenRuns = first > 0 && end < states.length;
      if (isBetweenRuns && end - first < down && (states[first - 1] === ADDED || states[end] === ADDED))
        add(first, end);
    }
  };
  fillPauses();
  for (const [first, end] of stretches(states, true)) {
    const beganEarlier = first === 0 && states[0] === SCHEDULED;
    if (!beganEarlier && states.subarray(first, end).includes(ADDED)) add(end, first + up);
  }
  fillPauses();
}

export const reachOf = ({ up, down }: MinimumSteps): number => up + 2 * down;

/** How many steps a lone start at this one would add. Infinite if an outage might stand in their way. */
export function stepsForced(states: Uint8Array, step: number, minimum: MinimumSteps): number {
  const { up, down } = minimum;
  const [before, after] = [Math.max(0, step - down + 1), step + up + down - 1];
  if (states.subarray(before, after).includes(OUT)) return Infinity;
  const first = Math.max(0, step - up - down);
  const near = states.slice(first, after + 1).map((state) => (state === ADDED ? OFF : state));
  near[step - first] = ADDED;
  holdMinimumTimes(near, minimum);
  return near.reduce((count, state) => count + Number(state === ADDED), 0);
}
