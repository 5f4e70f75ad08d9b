import { groupBy } from '../common/collections';
import { type Document, Kind } from '../simfil/document';
import { Tag } from './layout';

/** Always with a fraction or exponent, so that it reads back as a float. */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return 'null';
  const text = Object.is(value, -0) ? '-0' : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

function listText(document: Document, rows: number[]): string {
  return `[${rows.map((row) => toJson(document, row)).join(',')}]`;
}

/** The members of an object as JSON texts by name. Repeated names become one list. */
export function memberTexts(document: Document, node: number): Map<string, string> {
  const texts = new Map<string, string>();
  const members = document.children(node);
  for (const [name, rows] of groupBy(members, (row) => document.key(row))) {
    texts.set(name, rows.length > 1 ? listText(document, rows) : toJson(document, rows[0]));
  }
  if (texts.size < members.length) texts.set('_multimap', 'true');
  return texts;
}

export function objectText(members: Map<string, string>): string {
  return `{${[...members].map(([name, text]) => `${JSON.stringify(name)}:${text}`).join(',')}}`;
}

/** A node in the newest mapget's JSON. */
export function toJson(document: Document, node: number): string {
  switch (document.kind(node)) {
    case Kind.Null:
      return 'null';
    case Kind.False:
      return 'false';
    case Kind.True:
      return 'true';
    case Kind.Int:
      return String(document.int(node));
    case Kind.LongInt:
      return String(document.longInt(node));
    case Kind.Float:
      return floatText(document.float(node));
    case Kind.String:
      return JSON.stringify(document.string(node));
    case Kind.Bytes:
      return JSON.stringify({ _bytes: true, hex: document.string(node) });
    case Kind.Object:
      return objectText(memberTexts(document, node));
    default: {
      const items = document.children(node);
      const isLoneValidity = items.length === 1 && document.tag(node) === Tag.Validities;
      return isLoneValidity ? toJson(document, items[0]) : listText(document, items);
    }
  }
}
