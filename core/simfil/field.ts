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
    const { ids } = this;
    if (ids.length === 1) return document.member(node, ids[0]);
    for (const id of ids) {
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
    const found = this.ids.flatMap((id) => ownersOf(document, id));
    const owners = new Int32Array(found)
      .sort()
      .filter((row, at, all) => document.isObject(row) && (at === 0 || all[at - 1] !== row));
    return { owners, members: owners.map((owner) => this.find(document, owner)) };
  }
}

/** The parents of the rows with a key. It looks at few rows but those. */
function ownersOf(document: Document, id: number): number[] {
  const { keys } = document.data;
  const owners: number[] = [];
  let previous = NO_NODE;
  for (let row = keys.indexOf(id, 1); row >= 0; previous = row, row = keys.indexOf(id, row + 1)) {
    let owner = row - 1;
    // From the previous hit, its siblings can be skipped.
    while (document.after(owner) <= row)
      owner = owner === previous ? owners[owners.length - 1] : owner - 1;
    owners.push(owner);
  }
  return owners;
}
