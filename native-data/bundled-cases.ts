import { caseFromDocument } from '../app/formats/case-file.ts';
import type { Case } from '../app/grid/case.ts';
import { BUNDLED_CASES } from './case-catalogue.ts';
import ieee14 from './cases/ieee14.json' with { type: 'json' };
import ieee57 from './cases/ieee57.json' with { type: 'json' };
import ieee118 from './cases/ieee118.json' with { type: 'json' };
import ieee300 from './cases/ieee300.json' with { type: 'json' };
import illinois200 from './cases/illinois200.json' with { type: 'json' };
import pegase1354 from './cases/pegase1354.json' with { type: 'json' };
import pjm5 from './cases/pjm5.json' with { type: 'json' };

export { BUNDLED_CASES, type BundledCase } from './case-catalogue.ts';

const DOCUMENTS: Record<string, unknown> = {
  pjm5,
  ieee14,
  ieee57,
  ieee118,
  illinois200,
  ieee300,
  pegase1354,
};

/** By our name (`ieee14`) or PGLib's (`pglib_opf_case14_ieee`, `case14_ieee`, `14_ieee`), in any letter case. */
export function loadBundledCase(name: string): Case | undefined {
  const wanted = name.toLowerCase();
  const spellings = [wanted, `pglib_opf_${wanted}`, `pglib_opf_case${wanted}`];
  const found = BUNDLED_CASES.find((entry) => entry.name === wanted || spellings.includes(entry.pglibName));
  return found && caseFromDocument(DOCUMENTS[found.name], found.name);
}
