import type { Progress } from '../../app/base/crew.ts';

const REPORT_EVERY_MS = 80;

/** Thins out reports that nobody could read. A new stage, a stage's end and a point of the loss curve all pass. */
export function throttled(report: (progress: Progress) => void): (progress: Progress) => void {
  let lastStage: string | undefined;
  let lastTime = -Infinity;
  return (progress) => {
    const now = performance.now();
    const matters = progress.stage !== lastStage || progress.done === progress.total || progress.loss;
    if (!matters && now - lastTime < REPORT_EVERY_MS) return;
    lastStage = progress.stage;
    lastTime = now;
    report(progress);
  };
}
