/** `input`: a bad file or setting. `solve`: no answer was found. `storage`: the disk or workspace. `internal`: our fault. */
export type FailureKind = 'input' | 'solve' | 'storage' | 'interrupted' | 'internal';

/** Plain data, because an error loses its fields between processes. The message is for the user. */
export interface Failure {
  kind: FailureKind;
  message: string;
}

export type Reply<Value> = { ok: true; value: Value } | { ok: false; failure: Failure };

/** A failure as something to throw. */
export class FailureError extends Error {
  override readonly name = 'FailureError';
  readonly kind: FailureKind;

  constructor({ kind, message }: Failure) {
    super(message);
    this.kind = kind;
  }
}

export function valueOf<Value>(reply: Reply<Value>): Value {
  if (!reply.ok) throw new FailureError(reply.failure);
  return reply.value;
}
