import { didYouMean } from '../common/suggest';
import { locate, SimfilError } from './error';
import { Pattern } from './pattern';
import { isSymbol, type Syntax } from './syntax';
import { type Token, tokenize } from './tokens';

const MAX_NESTING = 200;
/** Operator chains nest when compiled, so their length has a limit too. */
const MAX_TOKENS = 4000;

const PREFIX_LEVEL = 8;
const WORD_LEVEL = 7;
const PATH_LEVEL = 12;
const LEVELS = new Map(
  Object.entries({
    '.': PATH_LEVEL,
    '{': 11,
    '[': 10,
    '? ...': 9,
    as: WORD_LEVEL,
    '* / %': 6,
    '+ -': 5,
    '<< >> & | ^': 4,
    '== != < <= > >= =~ !~': 2,
    'and or': 1,
  }).flatMap(([signs, level]) => signs.split(' ').map((sign) => [sign, level] as const)),
);
const PREFIX_OPERATORS = new Set(['-', '~', '#', 'not', 'typeof']);
const WORD_OPERATORS = ['within', 'contains', 'intersects'];
const CAST_TYPES = ['bool', 'int', 'float', 'string', 'bytes'];

class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private nesting = 0;

  constructor(private readonly source: string) {
    this.tokens = tokenize(source);
    if (this.tokens.length > MAX_TOKENS) {
      throw new SimfilError(`The expression has more than ${MAX_TOKENS} parts.`, 0);
    }
  }

  parseAll(): Syntax {
    const syntax = this.parse(0, false);
    if (this.peek().type !== 'end') throw this.unexpected('an operator');
    return syntax;
  }

  private peek(): Token {
    return this.tokens[this.next];
  }

  private sees(sign: string): boolean {
    const token = this.peek();
    return token.type === 'sign' && token.text === sign;
  }

  private accept(sign: string): boolean {
    const found = this.sees(sign);
    if (found) this.next++;
    return found;
  }

  private unexpected(wanted: string, mend?: string): SimfilError {
    const { type, start, end } = this.peek();
    const found =
      type === 'end' ? 'the expression ends' : `found "${this.source.slice(start, end)}"`;
    return new SimfilError(`Expected ${wanted}, but ${found}.`, start, mend);
  }

  private parse(level: number, inPath: boolean): Syntax {
    if (++this.nesting > MAX_NESTING) {
      throw new SimfilError(`The expression nests deeper than ${MAX_NESTING}.`, this.peek().start);
    }
    const syntax = this.parseOperators(this.parseOperand(inPath), level, inPath);
    this.nesting--;
    return syntax;
  }

  private parseUntil(closing: string): Syntax {
    const syntax = this.parse(0, false);
    if (!this.accept(closing)) throw this.unexpected(`"${closing}"`);
    return syntax;
  }

  private parseOperand(inPath: boolean): Syntax {
    const token = this.peek();
    const at = token.start;
    if (token.type === 'end') throw this.unexpected('a value');
    this.next++;
    if (token.type === 'literal') return { type: 'literal', value: token.value, at };
    if (token.type === 'regex') return { type: 'literal', value: makePattern(token.text, at), at };
    if (token.type === 'word') return this.parseWord(token.text, at, inPath);

    if (PREFIX_OPERATORS.has(token.text)) {
      return { type: 'unary', operator: token.text, operand: this.parse(PREFIX_LEVEL, inPath), at };
    }
    const current: Syntax = { type: 'current', at };
    switch (token.text) {
      case '_':
        return current;
      case '*':
        return { type: 'children', at };
      case '**':
        return { type: 'descendants', at };
      case '(':
        return this.parseUntil(')');
      case '[':
        return { type: 'subscript', left: current, right: this.parseUntil(']'), at };
      case '{':
        return { type: 'filter', left: current, right: this.parseUntil('}'), at };
      default:
        this.next--;
        throw this.unexpected('a value');
    }
  }

  private parseWord(name: string, at: number, inPath: boolean): Syntax {
    if (!this.accept('(')) {
      const isField = inPath || (isSymbol(name) && this.sees('.'));
      return { type: isField ? 'field' : 'word', name, at };
    }
    const args: Syntax[] = [];
    while (!this.accept(')')) {
      if (args.length > 0 && !this.accept(',')) throw this.unexpected('"," or ")"');
      args.push(this.parse(0, false));
    }
    return { type: 'call', name, args, at };
  }

  private parseOperators(first: Syntax, minLevel: number, inPath: boolean): Syntax {
    for (let left = first; ;) {
      const token = this.peek();
      if (token.type !== 'sign' && token.type !== 'word') return left;
      const level = token.type === 'word' ? WORD_LEVEL : (LEVELS.get(token.text) ?? 0);
      if (level <= minLevel) return left;
      if (token.type === 'word') this.checkWordOperator(token.text, left);
      this.next++;
      left = this.parseOperator(left, token.text, token.start, level, inPath);
    }
  }

  private checkWordOperator(word: string, left: Syntax): void {
    if (WORD_OPERATORS.includes(word)) return;
    const wildcard = { children: '*', descendants: '**' }[left.type as string];
    const mend = wildcard
      ? `Write "${wildcard}.${word}", with a dot.`
      : didYouMean(word, ['and', 'or', ...WORD_OPERATORS]);
    throw this.unexpected('an operator', mend);
  }

  private parseOperator(
    left: Syntax,
    operator: string,
    at: number,
    level: number,
    inPath: boolean,
  ): Syntax {
    switch (operator) {
      case '.':
        return { type: 'path', left, right: this.parse(PATH_LEVEL, true), at };
      case '{':
        return { type: 'filter', left, right: this.parseUntil('}'), at };
      case '[':
        return { type: 'subscript', left, right: this.parseUntil(']'), at };
      // After a postfix operator simfil goes on at the lowest level, whatever was waiting.
      case '?':
        return this.parseOperators({ type: 'unary', operator, operand: left, at }, 0, inPath);
      case '...':
        return this.parseOperators({ type: 'unpack', operand: left, at }, 0, inPath);
      case 'as':
        return this.parseCast(left, at);
      case 'and':
      case 'or':
        return { type: operator, left, right: this.parse(level, inPath), at };
      case '=~':
      case '!~': {
        const right: Syntax = { type: 'call', name: 're', args: [this.parse(level, inPath)], at };
        return { type: 'binary', operator: operator === '=~' ? '==' : '!=', left, right, at };
      }
      default:
        return { type: 'binary', operator, left, right: this.parse(level, inPath), at };
    }
  }

  private parseCast(operand: Syntax, at: number): Syntax {
    const token = this.peek();
    if (token.type === 'literal' && token.value === null) {
      this.next++;
      return { type: 'literal', value: null, at };
    }
    if (token.type !== 'word' || !CAST_TYPES.includes(token.text)) {
      throw this.unexpected(`one of ${CAST_TYPES.join(', ')}`);
    }
    this.next++;
    return { type: 'unary', operator: `as ${token.text}`, operand, at };
  }
}

function makePattern(source: string, at: number): Pattern {
  try {
    return new Pattern(source);
  } catch (error) {
    throw locate(error, at);
  }
}

export function parse(source: string): Syntax {
  return new Parser(source).parseAll();
}
