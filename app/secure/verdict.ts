// A point's security in plain words.
import { countOf, listOf, nameSome } from '../base/wording.ts';
import { megawatts, sentences } from '../outages/verdict.ts';
import type { Security } from './results.ts';

/** MW. Less is the solver's rounding. */
const NOTABLE_MW = 0.05;

export const contingencyCount = (count: number): string => countOf(count, 'contingency', 'contingencies');

/** Whether it is secure, and if not, why. */
export function securityStatus({ secure, unsecured, screened }: Security): string {
  if (secure) return `Secure against ${screened > 1 ? 'all ' : ''}${contingencyCount(screened)}.`;
  if (unsecured.length === 0) return 'Not secure, since the intact grid is not within its limits.';
  const [first, ...rest] = unsecured;
  const others = nameSome(
    '',
    '',
    rest.map(({ name }) => name),
  );
  return sentences(
    `Not secure against ${unsecured.length} of ${contingencyCount(screened)}.`,
    `After the loss of ${first.name}: ${first.cause}.`,
    rest.length > 0 && `The ${rest.length === 1 ? 'other is' : 'others are'}${others}.`,
  );
}

/** It follows a sentence on all the MW that are moved. */
export function securityVerdict(security: Security): string {
  const { securityMw, startedForSecurity: started } = security;
  const efforts = [
    ...(securityMw >= NOTABLE_MW ? [`${megawatts(securityMw)} of the move`] : []),
    ...(started.length > 0 ? [`the start of ${listOf(started)}`] : []),
  ];
  return sentences(
    securityStatus(security),
    efforts.length > 0 && `Contingencies account for ${efforts.join(' and ')}.`,
  );
}
