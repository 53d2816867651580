import type { Progress } from '../../app/learn/crew.ts';
import type { Failure } from './failure.ts';

export type HostMessage = { type: 'greet'; hostPid: number } | { type: 'run'; kind: string; input: unknown };

export type JobOutcome = { type: 'done'; output: unknown } | { type: 'failed'; failure: Failure };

export type JobMessage =
  | { type: 'progress'; progress: Progress }
  | { type: 'part'; part: unknown }
  | (JobOutcome & { reusable: boolean });

export type CrewMessage =
  | { type: 'open'; desk: number; task: string; setup: unknown }
  | { type: 'call'; desk: number; input: unknown }
  | { type: 'close'; desk: number };
