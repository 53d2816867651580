import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { runStudy } from '../../app/run/runner.ts';

/** Three workers, whose answers overtake each other. */
const crew = {
  size: 3,
  open: (task) => ({
    call: async (inputs) => setTimeout(inputs[0] % 7).then(() => task.prepare()(inputs)),
    close: () => undefined,
  }),
};

function study(total, square) {
  const seen = { drawn: 0 };
  function* inputs(first) {
    for (let input = first; input < total; input++) yield (seen.drawn = input);
  }
  const task = { name: 'square', prepare: () => (chunk) => chunk.map(square) };
  return { seen, stage: 'Squaring', task, total, inputs, chunkSize: 2 };
}

describe('the study runner', () => {
  it('goes on from what the sink holds, in order, and never reads far ahead', async () => {
    const squares = study(300, (input) => input ** 2);
    const written = [];
    const write = (output, position) => {
      expect(output).toBe(position ** 2);
      expect(squares.seen.drawn - position).toBeLessThan(50);
      written.push(position);
    };
    await runStudy(squares, { held: 5, write }, { crew, report: () => undefined });
    expect(written).toEqual([...Array(300).keys()].slice(5));
  });

  it('keeps all that came before a failure', async () => {
    const failing = study(40, (input) => {
      if (input >= 20) throw new Error(`No square of ${input}`);
    });
    let written = 0;
    const run = runStudy(failing, { write: () => void written++ }, { crew, report: () => undefined });
    await expect(run).rejects.toThrow('No square of 20');
    expect(written).toBe(20);
  });
});
