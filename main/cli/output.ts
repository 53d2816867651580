export const EXIT = { done: 0, unsolved: 1, badInput: 2, fault: 3 } as const;

const WARNINGS_SHOWN = 20;

/** What a command has to say, both for people and for scripts. */
export interface Outcome {
  /** Paragraphs; the empty ones are left out. */
  text: string[];
  json: object;
  warnings: string[];
  /** Some solve failed, or its problem is infeasible. */
  unsolved?: boolean;
}

export function printOutcome({ text, json, warnings, unsolved }: Outcome, asJson: boolean): void {
  for (const warning of warnings.slice(0, WARNINGS_SHOWN)) console.error(`warning: ${warning}`);
  if (warnings.length > WARNINGS_SHOWN)
    console.error(`${warnings.length - WARNINGS_SHOWN} more warnings; --json lists all.`);
  if (asJson) printJson({ ...json, warnings });
  else console.log(text.filter(Boolean).join('\n\n'));
  process.exitCode = unsolved ? EXIT.unsolved : EXIT.done;
}

export function printJson(value: object): void {
  console.log(JSON.stringify(value, null, 2));
}
