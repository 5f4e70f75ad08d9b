import { budget } from './budget';
import { Compiler, type Dialect } from './compiler';
import { parse } from './parser';
import { collect, type Constants, type Program } from './program';
import type { Syntax } from './syntax';
import type { Value } from './values';

const always = (): boolean => true;

/** A compiled simfil expression. Compiling and evaluating throw `SimfilError`. */
export class Expression {
  readonly syntax: Syntax;
  private readonly program: Program;

  constructor(
    readonly source: string,
    dialect: Dialect = {},
  ) {
    this.syntax = parse(source);
    budget.steps = 0;
    this.program = new Compiler(dialect).compile(this.syntax);
  }

  /** Whether its value does not depend on the data. */
  get isConstant(): boolean {
    return this.program.constant !== undefined;
  }

  values(root: Value, constants: Constants = []): Value[] {
    budget.steps = 0;
    return collect(this.program, root, constants);
  }

  /** The first value that `accepts` takes, or null. */
  first(root: Value, constants: Constants, accepts: (value: Value) => boolean = always): Value {
    budget.steps = 0;
    if (this.program.one) {
      const value = this.program.one(root, constants);
      return accepts(value) ? value : null;
    }
    let found: Value = null;
    this.program.each(root, constants, (value) => {
      if (!accepts(value)) return true;
      found = value;
      return false;
    });
    return found;
  }
}
