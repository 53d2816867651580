import type { LossPoint, Progress, WorkContext } from '../base/crew.ts';
import type { Candidate, TrainingRecord } from './model-summary.ts';

const WHOLE_PROGRESS = 10_000;

/** The context of a step that takes up `share` of the whole work, from `start` on. */
export function partOf(context: WorkContext, start: number, share: number, label?: string): WorkContext {
  return {
    crew: context.crew,
    report: (progress) =>
      context.report({
        ...progress,
        stage: label ? `${label}: ${progress.stage}` : progress.stage,
        done: Math.round(WHOLE_PROGRESS * (start + (share * progress.done) / progress.total)),
        total: WHOLE_PROGRESS,
      }),
  };
}

/** Reports the course of one training, and keeps it for the model's record. */
export class TrainingLog {
  private readonly report: (progress: Progress) => void;
  private readonly history: LossPoint[] = [];
  private readonly scores: Omit<Candidate, 'chosen'>[] = [];
  private readonly progress = { stage: '', done: 0, total: 1 };

  constructor(report: (progress: Progress) => void) {
    this.report = report;
  }

  /** The number of Adam's steps in all. */
  plan(steps: number): void {
    this.progress.total = Math.max(1, steps);
  }

  begin(stage: string): void {
    this.progress.stage = stage;
    this.report({ ...this.progress });
  }

  step(losses?: { training: number; validation: number }): void {
    const step = ++this.progress.done;
    const loss =
      losses && Number.isFinite(losses.training + losses.validation)
        ? { step, stage: this.progress.stage, ...losses }
        : undefined;
    if (loss) this.history.push(loss);
    this.report({ ...this.progress, loss });
  }

  score(name: string, validationLoss: number): void {
    if (Number.isFinite(validationLoss)) this.scores.push({ name, validationLoss });
  }

  /** The candidate with the lowest validation loss is the one that a recipe keeps. */
  outcome(): Pick<TrainingRecord, 'history' | 'candidates' | 'validationLoss'> {
    const losses = this.scores.map((score) => score.validationLoss);
    const best = losses.indexOf(Math.min(...losses));
    return {
      history: this.history,
      candidates: this.scores.map((score, index) => ({ ...score, chosen: index === best })),
      validationLoss: losses[best] ?? null,
    };
  }
}
