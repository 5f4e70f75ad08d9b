import { RE2JS } from 're2js';
import { messageOf } from '../common/problem';
import { type Backtracking, backtrackingOf } from './backtracking';
import { RunawayError, spendOnText } from './budget';
import { SimfilError } from './error';
import { toByteString } from './utf8';
import { Special, type Value } from './values';

const MAX_PATTERN_LENGTH = 100_000;
/** Up to this many tries, the built-in matcher is quicker than one that never backtracks. */
const FEW_TRIES = 1e5;
const MOST_TRIES = 1e9;
/** A pattern must cope with a text of this length to be accepted. */
const USUAL_LENGTH = 30;

const POSIX_CLASSES: Record<string, string | undefined> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  d: '0-9',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  s: ' \\t-\\r',
  space: ' \\t-\\r',
  upper: 'A-Z',
  w: '\\w',
  xdigit: '0-9A-Fa-f',
};

/** An escape, a character class, a repeat count, or the opening of a special group. */
const CONSTRUCT = /\\[^]|\[(?:\[:\w+:\]|\\[^]|[^\]\\])*\]|\{(?:\d+(?:,\d*)?\})?|\(\?[^]?/g;

function translateClass(characterClass: string): string {
  return characterClass.replace(/\[:(\w+):\]|\\[^]/g, (written, name?: string) => {
    if (name === undefined) return written === '\\s' ? ' \\t-\\r' : written;
    const members = POSIX_CLASSES[name];
    if (typeof members !== 'string') throw new Error(`there is no class ${written}`);
    return members;
  });
}

/** From C++'s ECMAScript dialect over bytes to JavaScript's. */
function translate(construct: string): string {
  if (construct === '{') throw new Error('"{" does not start a repeat count');
  if (construct.startsWith('(?') && !/[:=!]$/.test(construct)) {
    throw new Error('look-behind, named groups and flags are not supported');
  }
  // JavaScript would count the byte 0xA0 as white space.
  if (construct === '\\s') return '[ \\t-\\r]';
  if (construct === '\\S') return '[^ \\t-\\r]';
  return construct.startsWith('[') ? translateClass(construct) : construct;
}

function compileWholeMatch(source: string): RegExp {
  if (source.length > MAX_PATTERN_LENGTH)
    throw new SimfilError(
      `A regular expression can have ${MAX_PATTERN_LENGTH} characters at most.`,
    );
  try {
    // Checked alone first: inside the wrapping group, "a)(b" would pass.
    const alone = new RegExp(toByteString(source).replace(CONSTRUCT, translate));
    return new RegExp(`^(?:${alone.source})$`);
  } catch (error) {
    const cause = messageOf(error).split(': ').pop() ?? '';
    throw new SimfilError(`"${source}" is not a valid regular expression: ${cause.toLowerCase()}.`);
  }
}

/** A matcher that takes linear time. Null for look-ahead and back-references, which it lacks. */
function compileLinear({ source }: RegExp): RE2JS | null {
  const dotOrOther = /\\[^]|\[(?:\\[^]|[^\]\\])*\]|\./g;
  try {
    return RE2JS.compile(source.replace(dotOrOther, (it) => (it === '.' ? '[^\\n\\r]' : it)));
  } catch {
    return null;
  }
}

/** A regular expression that must match the whole text. */
export class Pattern extends Special {
  readonly typeName = 're';
  private readonly regExp: RegExp;
  private readonly backtracking: Backtracking;
  private linear: RE2JS | null | undefined;

  constructor(readonly source: string) {
    super();
    this.regExp = compileWholeMatch(source);
    this.backtracking = backtrackingOf(this.regExp.source);
    if (this.triesFor(USUAL_LENGTH) > MOST_TRIES && !this.linearMatcher()) throw this.runaway();
  }

  matches(text: string): boolean {
    const bytes = toByteString(text);
    const tries = this.triesFor(bytes.length);
    const linear = tries > FEW_TRIES && this.linearMatcher();
    if (linear) return linear.matches(bytes);
    if (tries > MOST_TRIES) throw this.runaway();
    return this.regExp.test(bytes);
  }

  operate(operator: string, other: Value): Value | undefined {
    if (other === null) return null;
    if (operator !== '==' && operator !== '!=') return undefined;
    if (typeof other !== 'string') return operator === '!=';
    spendOnText(other);
    return this.matches(other) === (operator === '==') && other;
  }

  parts(): Value[] {
    return [];
  }

  toString(): string {
    return this.source;
  }

  private triesFor(length: number): number {
    return this.backtracking.ways * (length + 1) ** this.backtracking.loops;
  }

  private linearMatcher(): RE2JS | null {
    if (this.linear === undefined) this.linear = compileLinear(this.regExp);
    return this.linear;
  }

  private runaway(): RunawayError {
    return new RunawayError(
      `The regular expression "${this.source}" could backtrack for ever.`,
      undefined,
      'Do without its look-ahead or back-reference, or without a repeat inside a repeat.',
    );
  }
}
