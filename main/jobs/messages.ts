import type { Progress } from '../../app/base/crew.ts';
import type { Failure } from './failure.ts';

export type HostMessage = { type: 'greet'; hostPid: number } | { type: 'run'; kind: string; input: unknown };

export type JobOutcome = { type: 'done'; output: unknown } | { type: 'failed'; failure: Failure };

export type JobMessage =
  | { type: 'progress'; progress: Progress }
  | { type: 'part'; part: unknown }
  | (JobOutcome & { reusable: boolean });

export type CrewMessage =
  | { type: 'open'; instance: number; task: string; setup: unknown }
  | { type: 'call'; instance: number; input: unknown }
  | { type: 'close'; instance: number };
