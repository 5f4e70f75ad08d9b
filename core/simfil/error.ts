/** An expression that does not compile, or fails while it runs. */
export class SimfilError extends Error {
  /** @param offset Where in the expression, from 0. */
  constructor(
    message: string,
    public offset?: number,
    readonly mend?: string,
  ) {
    super(message);
  }
}

/** Gives an error the place of the innermost operator or call that it passes through. */
export function locate(error: unknown, offset: number): unknown {
  if (error instanceof SimfilError) error.offset ??= offset;
  return error;
}
