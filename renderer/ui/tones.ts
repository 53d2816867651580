import { CircleCheck, OctagonX, TriangleAlert } from '@lucide/vue';
import type { Verdict } from '../../app/report/verdict.ts';

export type Tone = Verdict['tone'];

/** A tone always has its own shape, so that it never rests on colour alone. */
export const TONE_ICONS = { good: CircleCheck, warning: TriangleAlert, bad: OctagonX };
