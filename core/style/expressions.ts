import type { Dialect } from '../simfil/compiler';
import { type Document, NO_NODE } from '../simfil/document';
import { Expression } from '../simfil/expression';
import { Field } from '../simfil/field';
import type { StandIn } from '../simfil/paths';
import { operandsOf, type Syntax } from '../simfil/syntax';
import { Name, Tag } from '../tiles/layout';

/** An expression that knows where in its sheet it stands. */
export class SheetExpression extends Expression {
  constructor(
    source: string,
    readonly dialect: Dialect,
    readonly place: { line: number; column: number },
    /** The rule's field that holds it. */
    readonly field: string,
  ) {
    super(source, dialect);
  }

  /** Whether one of these names stands on its own somewhere in the expression. */
  mentions(names: readonly string[]): boolean {
    const visit = (syntax: Syntax): boolean =>
      syntax.type === 'word' ? names.includes(syntax.name) : operandsOf(syntax).some(visit);
    return visit(this.syntax);
  }
}

/** Lets one spelling find what other mapget and erdblick releases call otherwise. */
function standInFor(name: string): StandIn {
  const field = new Field(name, true);
  const inFirst = (document: Document, list: number): number =>
    field.find(document, document.childAt(list, 0));

  return (document, node) => {
    switch (document.tag(node)) {
      case Tag.Feature: {
        const properties = document.member(node, Name.properties);
        const member = field.find(document, properties);
        return name === 'attributes' && member === NO_NODE ? properties : member;
      }
      case Tag.Attribute: {
        const validities = name === 'direction' ? document.member(node, Name.validity) : NO_NODE;
        return validities === NO_NODE ? NO_NODE : inFirst(document, validities);
      }
      case Tag.Validities:
        return inFirst(document, node);
      case Tag.Geometry:
        return name === 'name' ? document.member(node, Name.geometryName) : NO_NODE;
      default:
        return NO_NODE;
    }
  };
}

function isDirection(syntax: Syntax): boolean {
  if (syntax.type === 'path') return isDirection(syntax.right);
  return (syntax.type === 'field' || syntax.type === 'word') && syntax.name === 'direction';
}

function meansBothDirections(syntax: Syntax): boolean {
  const text = syntax.type === 'literal' ? syntax.value : syntax.type === 'word' && syntax.name;
  return text === 'BOTH' || text === 'COMPLETE';
}

/** mapget renamed the direction `BOTH` to `COMPLETE`; a comparison with either matches both. */
function joinDirectionWords(syntax: Syntax): Syntax {
  if (syntax.type !== 'binary' || (syntax.operator !== '==' && syntax.operator !== '!=')) {
    return syntax;
  }
  const { at, left, right, operator } = syntax;
  const [direction, word] = isDirection(left) ? [left, right] : [right, left];
  if (!isDirection(direction) || !meansBothDirections(word)) return syntax;
  const compareWith = (value: string): Syntax => ({
    type: 'binary',
    operator,
    left: { type: 'current', at },
    right: { type: 'literal', value, at },
    at,
  });
  const test: Syntax = {
    type: operator === '==' ? 'or' : 'and',
    left: compareWith('BOTH'),
    right: compareWith('COMPLETE'),
    at,
  };
  // A path drops nulls, so a missing direction is given a text that equals neither word.
  const present: Syntax = {
    type: 'or',
    left: direction,
    right: { type: 'literal', value: '', at },
    at,
  };
  return { type: 'path', left: present, right: test, at };
}

/** simfil as sheets speak it. */
export function sheetDialect(optionIds: readonly string[], isVersion2: boolean): Dialect {
  return {
    constants: optionIds,
    ignoreCase: true,
    upperCaseFields: isVersion2,
    standInFor,
    rewrite: joinDirectionWords,
  };
}
