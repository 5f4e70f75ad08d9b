import { RunawayError } from './budget';
import { type Int, isInt, makeInt, Special, toNumber, type Value } from './values';

const MAX_UNPACKED = 1_000_000;

/** The ints from `begin` to `end`, both included, up or down. */
export class IntRange extends Special {
  readonly typeName = 'irange';

  constructor(
    private readonly begin: Int,
    private readonly end: Int,
  ) {
    super();
  }

  operate(operator: string, other: Value): Value | undefined {
    if (operator === '==') return this.matches(other);
    return operator === '!=' ? !this.matches(other) : undefined;
  }

  override size(): Value {
    const distance = BigInt(this.end) - BigInt(this.begin);
    return makeInt(distance < 0 ? -distance : distance);
  }

  *parts(): Iterable<Value> {
    const step = this.begin <= this.end ? 1n : -1n;
    const last = BigInt(this.end);
    for (let value = BigInt(this.begin), count = 0; count < MAX_UNPACKED; value += step, count++) {
      yield makeInt(value);
      if (value === last) return;
    }
    throw new RunawayError(`A range can be unpacked to ${MAX_UNPACKED} values at most.`);
  }

  toString(): string {
    return `${this.begin}..${this.end}`;
  }

  private matches(other: Value): boolean {
    if (other instanceof IntRange) return other.begin === this.begin && other.end === this.end;
    const value = isInt(other) ? other : toNumber(other);
    if (value === undefined) return false;
    return (value >= this.begin && value <= this.end) || (value <= this.begin && value >= this.end);
  }
}
