import { spend } from './budget';
import { locate } from './error';
import { type BinaryOperator, binaryOperator, subscript, type UnaryOperator } from './operators';
import { neverEmpty, type Program, type Sequence, single } from './program';
import { isTruthy, Special, type Value } from './values';

// Each combinator has two forms: one for operands with exactly one value, one for sequences.

function guarded<R>(apply: (left: Value, right: Value) => R, at: number) {
  return (left: Value, right: Value): R => {
    try {
      return apply(left, right);
    } catch (error) {
      throw locate(error, at);
    }
  };
}

function everyPair(
  left: Program,
  right: Program,
  apply: (left: Value, right: Value) => Value | undefined,
): Sequence {
  return (current, constants, emit) =>
    left.each(current, constants, (a) =>
      right.each(current, constants, (b) => {
        const result = apply(a, b);
        return result === undefined || emit(result);
      }),
    );
}

export function unary(operator: UnaryOperator, operand: Program, at: number): Program {
  const apply = guarded(operator, at);
  const { one } = operand;
  if (one) return single((current, constants) => apply(one(current, constants), null));
  return {
    each: (current, constants, emit) =>
      operand.each(current, constants, (value) => emit(apply(value, null))),
  };
}

export function binary(
  operator: BinaryOperator,
  left: Program,
  right: Program,
  at: number,
): Program {
  const apply = guarded(operator, at);
  const { one: leftOne } = left;
  const { one: rightOne } = right;
  if (!leftOne || !rightOne) return { each: everyPair(left, right, apply) };
  return single((current, constants) =>
    apply(leftOne(current, constants), rightOne(current, constants)),
  );
}

/** What a comparison gives if its left number is below, at and above the right one. */
const OUTCOMES = new Map([
  ['<', [true, false, false]],
  ['<=', [true, true, false]],
  ['==', [false, true, false]],
  ['!=', [true, false, true]],
  ['>=', [false, true, true]],
  ['>', [false, false, true]],
]);

/** The commonest filter, a comparison with a fixed number, without the general dispatch. */
export function compared(
  operator: string,
  left: Program,
  { constant }: Program,
  at: number,
): Program | undefined {
  const outcomes = OUTCOMES.get(operator);
  if (!outcomes || typeof constant !== 'number') return undefined;
  const [below, same, above] = outcomes;
  const apply = guarded(binaryOperator(operator), at);
  const test = (value: Value): Value => {
    if (typeof value !== 'number') return apply(value, constant);
    if (value === constant) return same;
    if (value < constant) return below;
    return value > constant ? above : apply(value, constant);
  };
  const { one } = left;
  if (one) return single((current, constants) => test(one(current, constants)));
  return {
    each: (current, constants, emit) => left.each(current, constants, (value) => emit(test(value))),
  };
}

export function indexed(left: Program, right: Program, at: number): Program {
  if (left.one && right.one) return binary((a, b) => subscript(a, b) ?? null, left, right, at);
  return neverEmpty(everyPair(left, right, guarded(subscript, at)));
}

/** `or` keeps a truthy left value, `and` a falsy one. */
export function logical(keepsTruthy: boolean, left: Program, right: Program): Program {
  const { one: leftOne } = left;
  const { one: rightOne } = right;
  if (leftOne && rightOne) {
    return single((current, constants) => {
      const value = leftOne(current, constants);
      return isTruthy(value) === keepsTruthy ? value : rightOne(current, constants);
    });
  }
  return {
    each: (current, constants, emit) =>
      left.each(current, constants, (value) =>
        isTruthy(value) === keepsTruthy ? emit(value) : right.each(current, constants, emit),
      ),
  };
}

/** `left{test}` */
export function filtered(left: Program, test: Program): Program {
  const { one: leftOne } = left;
  const { one: testOne } = test;
  if (leftOne && testOne) {
    return single((current, constants) => {
      const value = leftOne(current, constants);
      return isTruthy(testOne(value, constants)) ? value : null;
    });
  }
  return neverEmpty((current, constants, emit) =>
    left.each(current, constants, (value) =>
      test.each(value, constants, (result) => !isTruthy(result) || emit(value)),
    ),
  );
}

/** `operand...` */
export function unpacked(operand: Program, at: number): Program {
  return neverEmpty((current, constants, emit) =>
    operand.each(current, constants, (value) => {
      if (!(value instanceof Special)) return emit(value);
      try {
        for (const part of value.parts()) {
          spend();
          if (!emit(part)) return false;
        }
        return true;
      } catch (error) {
        throw locate(error, at);
      }
    }),
  );
}
