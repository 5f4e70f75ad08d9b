import type { Value } from './values';

/** A parsed expression. `at` is the offset of the word or operator that errors point at. */
export type Syntax = { at: number } & (
  | { type: 'literal'; value: Value }
  | { type: 'current' | 'children' | 'descendants' }
  /** A word that can only be a field, because it is part of a path. */
  | { type: 'field'; name: string }
  /** A word on its own: a symbol, a host constant or a field. */
  | { type: 'word'; name: string }
  | { type: 'path' | 'filter' | 'subscript' | 'and' | 'or'; left: Syntax; right: Syntax }
  | { type: 'binary'; operator: string; left: Syntax; right: Syntax }
  /** Prefix operators, `?` and casts. */
  | { type: 'unary'; operator: string; operand: Syntax }
  | { type: 'unpack'; operand: Syntax }
  | { type: 'call'; name: string; args: Syntax[] }
);

export type SyntaxOf<T extends Syntax['type']> = Syntax & { type: T };

export function operandsOf(syntax: Syntax): Syntax[] {
  if ('left' in syntax) return [syntax.left, syntax.right];
  if ('operand' in syntax) return [syntax.operand];
  return 'args' in syntax ? syntax.args : [];
}

/** An upper-case word stands for its own name. */
export function isSymbol(word: string): boolean {
  return /^[A-Z0-9_]+$/.test(word) && /[A-Z]/.test(word);
}
