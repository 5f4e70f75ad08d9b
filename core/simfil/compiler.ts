import { didYouMean } from '../common/suggest';
import { binary, compared, filtered, indexed, logical, unary, unpacked } from './combinators';
import { locate, SimfilError } from './error';
import { Field } from './field';
import { FUNCTIONS } from './functions';
import { binaryOperator, unaryOperator } from './operators';
import * as paths from './paths';
import { constant, type Program, single } from './program';
import { isSymbol, operandsOf, type Syntax, type SyntaxOf } from './syntax';

/** How a host bends plain simfil. */
export interface Dialect {
  /** Names whose values are given at each evaluation. Letter case is ignored. */
  constants?: readonly string[];
  /** A field that is missing in its exact spelling is looked for in any letter case. */
  ignoreCase?: boolean;
  /** An upper-case word reads a field; where it is compared, its name stands in for a miss. */
  upperCaseFields?: boolean;
  standInFor?(name: string): paths.StandIn | undefined;
  /** Gets each part of the expression before it is compiled. */
  rewrite?(syntax: Syntax): Syntax;
}

const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=']);

function pathSteps(syntax: Syntax): Syntax[] {
  return syntax.type === 'path' ? [...pathSteps(syntax.left), syntax.right] : [syntax];
}

/** Runs a program with constant operands once. A failure is left for when it is really reached. */
function fold(program: Program): Program {
  try {
    return program.one ? constant(program.one(null, [])) : program;
  } catch {
    return program;
  }
}

export class Compiler {
  private readonly constantNames: string[];

  constructor(private readonly dialect: Dialect) {
    this.constantNames = (dialect.constants ?? []).map((name) => name.toLowerCase());
  }

  compile(written: Syntax, isCompared = false): Program {
    const syntax = this.dialect.rewrite?.(written) ?? written;
    switch (syntax.type) {
      case 'literal':
        return constant(syntax.value);
      case 'current':
        return single((current) => current);
      case 'children':
        return paths.children;
      case 'descendants':
        return paths.descendants;
      case 'field':
        return this.compileField(syntax.name);
      case 'word':
        return this.compileWord(syntax.name, isCompared);
      case 'path':
        return this.compilePath(pathSteps(syntax));
      default: {
        const comparesOperands =
          (syntax.type === 'binary' && COMPARISONS.has(syntax.operator)) ||
          (syntax.type === 'call' && syntax.name.toLowerCase() === 'arr');
        const operands = operandsOf(syntax).map((part) => this.compile(part, comparesOperands));
        const program = combine(syntax, operands);
        const isFixed = operands.length > 0 && operands.every((it) => it.constant !== undefined);
        return isFixed ? fold(program) : program;
      }
    }
  }

  private constantIndex(name: string): number {
    const exact = this.dialect.constants?.indexOf(name) ?? -1;
    return exact >= 0 ? exact : this.constantNames.indexOf(name.toLowerCase());
  }

  private mayBeVariable(name: string): boolean {
    return name.startsWith('$') || this.constantIndex(name) >= 0;
  }

  private fieldStep(name: string): paths.FieldStep {
    const field = new Field(name, this.dialect.ignoreCase ?? false);
    return { field, standIn: this.dialect.standInFor?.(name) };
  }

  private compileField(name: string): Program {
    const step = this.fieldStep(name);
    return this.mayBeVariable(name) ? paths.variableOrField(step) : paths.fieldChain([step]);
  }

  private compileWord(name: string, isCompared: boolean): Program {
    if (isSymbol(name) && !this.dialect.upperCaseFields) return constant(name);
    const index = this.constantIndex(name);
    if (index >= 0) return single((_, constants) => constants[index]);
    if (!isSymbol(name)) return this.compileField(name);
    // Matched exactly, or `kind == KIND` would compare a field with itself.
    const field = new Field(name, false);
    const read = paths.fieldChain([{ field }]).one;
    return single((current, constants) => read?.(current, constants) ?? (isCompared ? name : null));
  }

  /** Runs of plain fields become one step, which needs no value for the nodes in between. */
  private compilePath(steps: Syntax[]): Program {
    const programs: Program[] = [];
    for (let next = 0; next < steps.length;) {
      const isDeep = steps[next].type === 'descendants';
      const fields = this.leadingFields(steps.slice(isDeep ? next + 1 : next));
      if (fields.length === 0) {
        programs.push(this.compile(steps[next++]));
      } else {
        programs.push(isDeep ? paths.descendantFields(fields) : paths.fieldChain(fields));
        next += fields.length + Number(isDeep);
      }
    }
    return programs.reduce(paths.path);
  }

  private leadingFields(steps: Syntax[]): paths.FieldStep[] {
    const fields: paths.FieldStep[] = [];
    for (const step of steps) {
      const isField = step.type === 'field' || (step.type === 'word' && !isSymbol(step.name));
      if (!isField || this.mayBeVariable(step.name)) break;
      fields.push(this.fieldStep(step.name));
    }
    return fields;
  }
}

function combine(syntax: Syntax, operands: Program[]): Program {
  const [left, right] = operands;
  switch (syntax.type) {
    case 'and':
    case 'or':
      return logical(syntax.type === 'or', left, right);
    case 'filter':
      return filtered(left, right);
    case 'subscript':
      return indexed(left, right, syntax.at);
    case 'binary':
      return (
        compared(syntax.operator, left, right, syntax.at) ??
        binary(binaryOperator(syntax.operator), left, right, syntax.at)
      );
    case 'unary':
      return unary(unaryOperator(syntax.operator), left, syntax.at);
    case 'call':
      return compileCall(syntax, operands);
    default:
      return unpacked(left, syntax.at);
  }
}

function compileCall({ name, at }: SyntaxOf<'call'>, args: Program[]): Program {
  const definition = FUNCTIONS.get(name.toLowerCase());
  if (!definition) {
    throw new SimfilError(
      `There is no function "${name}".`,
      at,
      didYouMean(name, FUNCTIONS.keys()),
    );
  }
  if (args.length < definition.minArguments || args.length > definition.maxArguments) {
    const count = args.length === 1 ? 'one argument' : `${args.length} arguments`;
    throw new SimfilError(
      `${name}() does not take ${count}.`,
      at,
      `Write ${definition.signature}.`,
    );
  }
  const located = <T>(run: () => T): T => {
    try {
      return run();
    } catch (error) {
      throw locate(error, at);
    }
  };
  const { one, each } = located(() => definition.compile(args));
  if (one) {
    return single((current, constants) => {
      try {
        return one(current, constants);
      } catch (error) {
        throw locate(error, at);
      }
    });
  }
  return { each: (current, constants, emit) => located(() => each(current, constants, emit)) };
}
