// `--secure`, with the rules and flags of `outages`.
import type { Options } from './option.ts';
import { CONTINGENCY_OPTIONS, FLOW_OPTIONS } from './power-flow.ts';

const GROUP = 'Security against contingencies';

export const SECURE = {
  kind: 'switch',
  group: GROUP,
  label: 'N-1 secure',
  help: 'also keep within emergency limits after each contingency, or name those that cannot be secured',
} as const;

/** These options, refused without `--secure`. */
export function withSecureOnly<const Own extends Options>(options: Own): Own {
  return Object.fromEntries(
    Object.entries(options).map(([key, option]) => [key, { ...option, group: GROUP, needs: 'secure' }]),
  ) as Own;
}

/** A study that takes some of them without `--secure` too declares those again, after these. */
export const SECURE_OPTIONS = {
  secure: SECURE,
  ...withSecureOnly({ ...CONTINGENCY_OPTIONS, ...FLOW_OPTIONS }),
};
