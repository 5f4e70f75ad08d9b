import { messageOf } from '../common/problem';
import { SimfilError } from './error';
import { toByteString } from './utf8';
import { Special, type Value } from './values';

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
  try {
    // Checked alone first: inside the wrapping group, "a)(b" would pass.
    const alone = new RegExp(toByteString(source).replace(CONSTRUCT, translate));
    return new RegExp(`^(?:${alone.source})$`);
  } catch (error) {
    const cause = messageOf(error).split(': ').pop() ?? '';
    throw new SimfilError(`"${source}" is not a valid regular expression: ${cause.toLowerCase()}.`);
  }
}

/** A regular expression that must match the whole text. */
export class Pattern extends Special {
  readonly typeName = 're';
  private readonly regExp: RegExp;

  constructor(readonly source: string) {
    super();
    this.regExp = compileWholeMatch(source);
  }

  matches(text: string): boolean {
    return this.regExp.test(toByteString(text));
  }

  operate(operator: string, other: Value): Value | undefined {
    if (other === null) return null;
    if (operator !== '==' && operator !== '!=') return undefined;
    if (typeof other !== 'string') return operator === '!=';
    return this.matches(other) === (operator === '==') && other;
  }

  parts(): Value[] {
    return [];
  }

  toString(): string {
    return this.source;
  }
}
