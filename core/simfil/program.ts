import type { Value } from './values';

/** The values of the host constants, in the order of `Dialect.constants`. */
export type Constants = readonly Value[];

/** Takes a result; returning false stops the evaluation. */
export type Emit = (value: Value) => boolean;
export type Single = (current: Value, constants: Constants) => Value;
/** Returns false if `emit` stopped it. */
export type Sequence = (current: Value, constants: Constants, emit: Emit) => boolean;

/** A compiled piece of an expression. */
export interface Program {
  each: Sequence;
  /** Present if it always gives exactly one value. This path allocates nothing. */
  one?: Single;
  /** Present if that value is known without running it. */
  constant?: Value;
}

export function single(one: Single): Program {
  return { one, each: (current, constants, emit) => emit(one(current, constants)) };
}

export function constant(value: Value): Program {
  return { ...single(() => value), constant: value };
}

/** A sequence that gives what `whenEmpty` returns if it would give nothing. */
export function neverEmpty(each: Sequence, whenEmpty: () => Value = () => null): Program {
  return {
    each: (current, constants, emit) => {
      let produced = 0;
      const finished = each(current, constants, (value) => {
        produced++;
        return emit(value);
      });
      return produced > 0 ? finished : emit(whenEmpty());
    },
  };
}

export function collect(program: Program, current: Value, constants: Constants): Value[] {
  const values: Value[] = [];
  program.each(current, constants, (value) => values.push(value) > 0);
  return values;
}
