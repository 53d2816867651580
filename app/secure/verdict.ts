// A point's security in plain words.
import { capitalised, countOf, listOf, nameSome } from '../base/wording.ts';
import { megawatts, sentences } from '../outages/verdict.ts';
import type { Security } from './results.ts';

/** MW. Less is the solver's rounding. */
export const NOTABLE_MW = 0.05;

export const contingencyCount = (count: number): string => countOf(count, 'contingency', 'contingencies');

/** As it follows "It is". A list that could not be applied whole is never "all". */
export function securityStatus({ secure, unsecured, screened, setAside = [] }: Security): string {
  if (secure)
    return setAside.length > 0
      ? `secure against ${screened} of the ${contingencyCount(screened + setAside.length)} listed`
      : `secure against ${screened > 1 ? 'all ' : ''}${contingencyCount(screened)}`;
  return unsecured.length === 0
    ? 'not secure, since the intact grid is not within its limits'
    : `not secure against ${unsecured.length} of ${contingencyCount(screened)}`;
}

/** The cause of the first contingency that cannot be secured, and the names of the rest. */
export function insecurityCauses({ unsecured: [first, ...rest] }: Security): string {
  const others = rest.map(({ name }) => name);
  return sentences(
    first !== undefined && `After the loss of ${first.name}: ${first.cause}.`,
    others.length > 0 && `${nameSome('Also not secured is the loss of', 'Also not secured are', others)}.`,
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
    `${capitalised(securityStatus(security))}.`,
    insecurityCauses(security),
    efforts.length > 0 && `Contingencies account for ${efforts.join(' and ')}.`,
  );
}
