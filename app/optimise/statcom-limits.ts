// A STATCOM's limit is a current, so its range of MVAr is known only with the voltage that the least move finds.
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { statcomsOf, withStatcomsAt } from '../flow/voltage-dependence.ts';
import { solutionParts } from '../grid/solution.ts';
import { leastMove, type MoveOptions } from './least-move.ts';
import { type Move, NO_SLACK } from './move.ts';
import { limitSide } from './voltage-schedule.ts';

/** A round gains about a digit, since a STATCOM's whole range moves its voltage by a tenth or less. */
const MOST_ROUNDS = 15;

/** The least move, solved again at its own voltages while that changes a limit at which a STATCOM stands. */
export function moveWithinStatcomLimits(posed: OperatingCase, options: MoveOptions): Move | undefined {
  const nominal = networkOf(posed);
  const statcoms = statcomsOf(nominal);
  if (statcoms.length === 0) return leastMove(posed, options);
  let { statcomVoltages } = options;
  for (let round = 1, iterations = 0; ; round++) {
    const move = leastMove(posed, { ...options, statcomVoltages });
    if (!move) return undefined;
    iterations += move.iterations;
    statcomVoltages = solutionParts(nominal, move.solution).vm;
    const found = {
      ...move,
      iterations,
      network: withStatcomsAt({ ...move.network, generators: nominal.generators }, statcomVoltages),
    };
    const isSettled = statcoms.every((unit) => {
      const side = limitSide([unit], move) || limitSide([unit], found);
      const [assumed, actual] = [move, found].map(
        ({ network }) => network.generators[side > 0 ? 'qmax' : 'qmin'][unit],
      );
      return side === 0 || Math.abs(assumed - actual) < NO_SLACK;
    });
    if (isSettled || round === MOST_ROUNDS) return found;
  }
}
