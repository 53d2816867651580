// Results and cases that an earlier release stored, given the fields that their types have gained since.
import type { Contents } from './items.ts';

const UPGRADES: { [Part in keyof Contents]?: (stored: Contents[Part]) => Contents[Part] } = {};

export function upgraded<Part extends keyof Contents>(part: Part, stored: Contents[Part]): Contents[Part] {
  return UPGRADES[part]?.(stored) ?? stored;
}
