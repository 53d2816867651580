// The loops in which screening spends its time. A complex number, or a bus's P and Q, is one pair of doubles.
import {
  absolute,
  add,
  type Address,
  type Pair,
  type Scope,
  type Loop,
  divide,
  entry,
  kernel,
  larger,
  load,
  loadTwice,
  multiply,
  set,
  store,
  storeFirst,
  subtract,
  sums,
  swapped,
  type Variable,
} from '../../sparse/simd.ts';

function complex({ constant }: Scope) {
  const signs = constant(-1, 1);
  const timesJ = (value: Variable): Pair => multiply(swapped(value), signs);
  /** The complex number at an address, times `value`. */
  const times = (address: Address, offset: number, value: Variable): Pair =>
    add(multiply(loadTwice(address, offset), value), multiply(loadTwice(address, offset + 8), timesJ(value)));
  return { times, timesJ };
}

const complexKernel = (define: (scope: Scope & ReturnType<typeof complex>) => Loop) =>
  kernel((scope) => define({ ...scope, ...complex(scope) }));

export const selfCurrents = complexKernel(
  ({ times, arrays: [voltages, self, currents], pairs: [voltage] }) => ({
    strides: [16, 16, 16],
    turn: [set(voltage, load(voltages)), store(currents, times(self, 0, voltage))],
  }),
);

/** `ends` has the byte offsets of each branch's two buses. */
export const mutualCurrents = complexKernel(
  ({ times, arrays: [ends, mutual, voltages, currents], pairs: [near, far] }) => ({
    strides: [8, 32],
    turn: [
      set(near, load(entry(voltages, ends))),
      set(far, load(entry(voltages, ends, 4))),
      store(entry(currents, ends), add(load(entry(currents, ends)), times(mutual, 0, far))),
      store(entry(currents, ends, 4), add(load(entry(currents, ends, 4)), times(mutual, 16, near))),
    ],
  }),
);

/** The scheduled power less V conj(I). */
export const powerMismatches = complexKernel(
  ({
    timesJ,
    arrays: [voltages, currents, scheduled, mismatches],
    pairs: [voltage, current, along, across],
  }) => ({
    strides: [16, 16, 16, 16],
    turn: [
      set(voltage, load(voltages)),
      set(current, load(currents)),
      set(along, multiply(voltage, current)),
      set(across, multiply(voltage, timesJ(current))),
      store(mismatches, subtract(load(scheduled), sums(along, across))),
    ],
  }),
);

/** A step is an angle x, then a magnitude. (1 + jx/2) / (1 - jx/2) turns by x to second order, and keeps the length. */
export const moveVoltages = complexKernel(
  ({
    timesJ,
    constant,
    arrays: [steps, magnitudes, voltages],
    pairs: [turn, squaredHalf, before, after, voltage],
  }) => ({
    strides: [16, 8, 16],
    turn: [
      set(turn, loadTwice(steps)),
      set(squaredHalf, multiply(multiply(turn, turn), constant(0.25))),
      set(before, loadTwice(magnitudes)),
      set(after, add(before, loadTwice(steps, 8))),
      storeFirst(magnitudes, after),
      set(voltage, multiply(load(voltages), divide(after, multiply(before, add(constant(1), squaredHalf))))),
      store(
        voltages,
        add(multiply(voltage, subtract(constant(1), squaredHalf)), multiply(timesJ(voltage), turn)),
      ),
    ],
  }),
);

/** At the worse end: |I|^2 (a + b |V|^2), with each branch's `weights` a for a rating in current, or b for one in MVA. */
export const squaredLoadings = complexKernel(
  ({
    times,
    arrays: [ends, mutual, endSelf, voltages, weights, loadings],
    pairs: [near, far, into, outOf, both],
  }) => ({
    strides: [8, 32, 32, 0, 16, 8],
    turn: [
      set(near, load(entry(voltages, ends))),
      set(far, load(entry(voltages, ends, 4))),
      set(into, add(times(endSelf, 0, near), times(mutual, 0, far))),
      set(outOf, add(times(endSelf, 16, far), times(mutual, 16, near))),
      [near, far, into, outOf].map((value) => set(value, multiply(value, value))),
      set(
        both,
        multiply(
          sums(into, outOf),
          add(loadTwice(weights), multiply(loadTwice(weights, 8), sums(near, far))),
        ),
      ),
      storeFirst(loadings, larger(both, swapped(both))),
    ],
  }),
);

/** NaN if any entry is not finite, which the sum shows. */
export const largestMagnitude = kernel(({ constant, arrays: [vector], pairs: [largest, sum] }) => ({
  strides: [16],
  turn: [set(largest, larger(largest, absolute(load(vector)))), set(sum, add(sum, load(vector)))],
  result: add(larger(largest, swapped(largest)), multiply(sums(sum, sum), constant(0))),
}));

export const dotProduct = kernel(({ arrays: [left, right], pairs: [sum] }) => ({
  strides: [16, 16],
  turn: set(sum, add(sum, multiply(load(left), load(right)))),
  result: sums(sum, sum),
}));

/** target += number x source. Gives the new target's product with the source. */
export const addScaledAndDot = kernel(({ arrays: [target, source], number, pairs: [value, sum] }) => ({
  strides: [16, 16],
  turn: [
    set(value, add(load(target), multiply(number, load(source)))),
    store(target, value),
    set(sum, add(sum, multiply(value, load(source)))),
  ],
  result: sums(sum, sum),
}));

/** Scales the vector by the number, and copies it. Gives its new square. */
export const scaleAndCopy = kernel(({ arrays: [vector, copy], number, pairs: [value, sum] }) => ({
  strides: [16, 16],
  turn: [
    set(value, multiply(number, load(vector))),
    store(vector, value),
    store(copy, value),
    set(sum, add(sum, multiply(value, value))),
  ],
  result: sums(sum, sum),
}));
