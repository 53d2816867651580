/** Where in a user's input something went wrong. */
export interface Place {
  file?: string;
  line?: number;
  /** Anything finer or other than a line: `column "vm_3"`, `table gen, row 4`. */
  at?: string;
}

/** Bad input or usage, as opposed to a fault of ours or a solve that failed. Its message is for the user. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly reason: string;
  readonly place: Place;

  constructor(reason: string, place: Place = {}) {
    const where = [place.file, place.line === undefined ? undefined : `line ${place.line}`, place.at]
      .filter((part) => part !== undefined)
      .join(', ');
    super(where ? `${where}: ${reason}` : reason);
    this.reason = reason;
    this.place = place;
  }
}

/** Valid input on which the computation as a whole could not be completed. */
export class SolveError extends Error {
  override readonly name = 'SolveError';
}
