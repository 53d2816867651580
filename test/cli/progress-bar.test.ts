import { expect, it } from 'vitest';
import { ProgressBar } from '../../main/cli/progress-bar.ts';

/** What the screen receives when each [seconds, done] is shown, of 100. */
function shown(screen, steps) {
  const written = [];
  let now = 0;
  const bar = new ProgressBar({ ...screen, write: (text) => written.push(text) }, () => now);
  for (const [seconds, done] of steps) {
    now = seconds * 1000;
    bar.show({ stage: 'Solving', done, total: 100 });
  }
  return written;
}

it('estimates the time left from the work of this run alone', () => {
  const resumed = [
    [0, 40],
    [5, 50],
  ];
  expect(shown({ isTTY: true }, resumed)[1]).toBe('\r\x1b[K[########--------]  50%  Solving  25 s left');
});

it('never wraps in a narrow terminal', () => {
  expect(shown({ isTTY: true, columns: 20 }, [[0, 1]])[0].replace('\r\x1b[K', '')).toHaveLength(19);
});

it('gives a log few lines, without control characters', () => {
  const lines = shown(
    {},
    Array.from({ length: 25 }, (_, second) => [second, second]),
  );
  expect(lines).toHaveLength(3);
  for (const line of lines) expect(line).toMatch(/^[ -~]+\n$/);
});
