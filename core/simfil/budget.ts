import type { Document } from './document';
import { SimfilError } from './error';

// Only sequences can make an expression run long, so each value that one gives is a step.

export const MAX_STEPS = 5_000_000;
export const MAX_TEXT_LENGTH = 10_000_000;
const STEPS_PER_TILE = 10_000_000;
const STEPS_PER_VALUE = 50;
/** Evaluations this short are not worth adding up. */
const FREE_STEPS = 1000;
/** Copying this many characters counts as one step. */
const CHARACTERS_PER_STEP = 16;

/** An expression that would run far longer than any real one. */
export class RunawayError extends SimfilError {}

/** What the running evaluation has used. Evaluations do not nest. */
export const budget = { steps: 0 };

export function spend(steps = 1): void {
  if ((budget.steps += steps) <= MAX_STEPS) return;
  throw new RunawayError(`The expression takes more than ${MAX_STEPS} steps for one value.`);
}

export function spendOnText({ length }: { length: number }): void {
  if (length > MAX_TEXT_LENGTH)
    throw new RunawayError(`A text can have ${MAX_TEXT_LENGTH} characters at most.`);
  spend(Math.floor(length / CHARACTERS_PER_STEP));
}

/** Adds up the steps of each expression over one tile, where many long evaluations run away too. */
export class TileAllowance {
  private readonly most: number;
  private readonly used = new Map<object, number>();

  constructor({ rowCount, data }: Document) {
    this.most = STEPS_PER_TILE + STEPS_PER_VALUE * (rowCount + data.coordinates.length);
  }

  /** Call it right after an evaluation. */
  charge(expression: object): void {
    if (budget.steps <= FREE_STEPS) return;
    const steps = (this.used.get(expression) ?? 0) + budget.steps;
    this.used.set(expression, steps);
    if (steps > this.most)
      throw new RunawayError(`The expression takes more than ${this.most} steps for one tile.`);
  }
}
