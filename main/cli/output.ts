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
  /** Called once all is printed, since `json` may be read from the run's log. */
  close?(): void;
}

export async function printOutcome(
  { text, json, warnings, unsolved, close }: Outcome,
  asJson: boolean,
): Promise<void> {
  for (const warning of warnings.slice(0, WARNINGS_SHOWN)) console.error(`warning: ${warning}`);
  if (warnings.length > WARNINGS_SHOWN)
    console.error(`${warnings.length - WARNINGS_SHOWN} more warnings; --json lists all.`);
  if (asJson) await printJson({ ...json, warnings });
  else console.log(text.filter(Boolean).join('\n\n'));
  close?.();
  process.exitCode = unsolved ? EXIT.unsolved : EXIT.done;
}

/** A generator among the values is printed as an array, item by item, so that a long study is never held whole. */
export async function printJson(value: object): Promise<void> {
  // Waits for each piece to leave, or a slow reader of a pipe would make them all pile up here.
  for (const piece of jsonPieces(value)) await new Promise((sent) => process.stdout.write(piece, sent));
}

function* jsonPieces(value: object): Generator<string> {
  const indented = (item: unknown, depth: number): string =>
    JSON.stringify(item, null, 2).replaceAll('\n', `\n${'  '.repeat(depth)}`);
  let separator = '{';
  for (const [key, field] of Object.entries(value)) {
    if (field === undefined) continue;
    yield `${separator}\n  ${JSON.stringify(key)}: `;
    separator = ',';
    if (typeof field?.next !== 'function') {
      yield indented(field, 1);
      continue;
    }
    let opening = '[';
    for (const item of field) {
      yield `${opening}\n    ${indented(item, 2)}`;
      opening = ',';
    }
    yield opening === '[' ? '[]' : '\n  ]';
  }
  yield separator === '{' ? '{}\n' : '\n}\n';
}
