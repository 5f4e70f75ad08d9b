import { groupBy } from '../common/collections';
import { type Document, Kind } from '../simfil/document';
import { Tag } from './layout';

/** Gives a node another text, or null to leave a member out; undefined keeps it. */
export type JsonEdit = (node: number) => string | null | undefined;

/** Always with a fraction or exponent, so that it reads back as a float. */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return 'null';
  const text = Object.is(value, -0) ? '-0' : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

function listText(document: Document, rows: number[], edit?: JsonEdit): string {
  return `[${rows.map((row) => toJson(document, row, edit)).join(',')}]`;
}

/** The members of an object as JSON texts by name. Repeated names become one list. */
export function memberTexts(
  document: Document,
  node: number,
  edit?: JsonEdit,
): Map<string, string> {
  const texts = new Map<string, string>();
  const members = document.children(node).filter((row) => edit?.(row) !== null);
  for (const [name, rows] of groupBy(members, (row) => document.key(row))) {
    texts.set(
      name,
      rows.length > 1 ? listText(document, rows, edit) : toJson(document, rows[0], edit),
    );
  }
  if (texts.size < members.length) texts.set('_multimap', 'true');
  return texts;
}

export function objectText(members: Map<string, string>): string {
  return `{${[...members].map(([name, text]) => `${JSON.stringify(name)}:${text}`).join(',')}}`;
}

/** A node in the newest mapget's JSON. */
export function toJson(document: Document, node: number, edit?: JsonEdit): string {
  const edited = edit?.(node);
  if (typeof edited === 'string') return edited;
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
      return objectText(memberTexts(document, node, edit));
    default: {
      const items = document.children(node);
      const isLoneValidity = items.length === 1 && document.tag(node) === Tag.Validities;
      return isLoneValidity ? toJson(document, items[0], edit) : listText(document, items, edit);
    }
  }
}
