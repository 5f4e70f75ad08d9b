import { type Document, NO_NODE } from './document';

/** The members of one name in a whole document, ordered by the object that holds them. */
export interface FieldIndex {
  owners: Int32Array;
  members: Int32Array;
}

const indexes = new WeakMap<Document, Map<string, FieldIndex>>();

/** A field name, resolved to ids once per document. */
export class Field {
  private documentSerial = 0;
  /** The exact spelling comes first. */
  private ids: number[] = [];
  private readonly lowerCase: string;

  constructor(
    readonly name: string,
    private readonly ignoreCase: boolean,
  ) {
    this.lowerCase = name.toLowerCase();
  }

  find(document: Document, node: number): number {
    if (document.serial !== this.documentSerial) this.resolve(document);
    for (const id of this.ids) {
      const member = document.member(node, id);
      if (member !== NO_NODE) return member;
    }
    return NO_NODE;
  }

  /** Built on first use, so that `**.name` need not walk every node. */
  indexIn(document: Document): FieldIndex {
    let byName = indexes.get(document);
    if (!byName) indexes.set(document, (byName = new Map<string, FieldIndex>()));
    const key = this.ignoreCase ? this.name : `=${this.name}`;
    let index = byName.get(key);
    if (!index) byName.set(key, (index = this.buildIndex(document)));
    return index;
  }

  private resolve(document: Document): void {
    const { name, lowerCase, ignoreCase } = this;
    this.documentSerial = document.serial;
    this.ids = [];
    document.data.names.forEach((candidate, id) => {
      if (candidate.length !== name.length) return;
      if (candidate === name) this.ids.unshift(id);
      else if (ignoreCase && candidate.toLowerCase() === lowerCase) this.ids.push(id);
    });
  }

  private buildIndex(document: Document): FieldIndex {
    this.resolve(document);
    const owners: number[] = [];
    const members: number[] = [];
    const rows = this.ids.length > 0 ? document.rowCount : 0;
    for (let row = 0; row < rows; row++) {
      const member = document.isObject(row) ? this.find(document, row) : NO_NODE;
      if (member === NO_NODE) continue;
      owners.push(row);
      members.push(member);
    }
    return { owners: Int32Array.from(owners), members: Int32Array.from(members) };
  }
}
