import { getOrCreate } from '../common/collections';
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
  private lastIndex: { serial: number; index: FieldIndex } | undefined;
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
    if (this.lastIndex?.serial === document.serial) return this.lastIndex.index;
    let byName = indexes.get(document);
    if (!byName) indexes.set(document, (byName = new Map<string, FieldIndex>()));
    const key = this.ignoreCase ? this.name : `=${this.name}`;
    const index = getOrCreate(byName, key, () => this.buildIndex(document));
    this.lastIndex = { serial: document.serial, index };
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
    const all = this.ids.map((id) => membersWith(document, id));
    const isInOrder = ({ owners }: Found): boolean =>
      owners.every((it, at) => at === 0 || it > owners[at - 1]);
    if (all.length === 1 && isInOrder(all[0]))
      return { owners: new Int32Array(all[0].owners), members: new Int32Array(all[0].members) };
    const owners = new Int32Array(new Set(all.flatMap((it) => it.owners))).sort();
    return { owners, members: owners.map((owner) => this.find(document, owner)) };
  }
}

interface Found {
  owners: number[];
  members: number[];
}

/** The members with a key, and the objects that hold them. It looks at few rows but those. */
function membersWith(document: Document, id: number): Found {
  const { keys } = document.data;
  const found: Found = { owners: [], members: [] };
  let previous = NO_NODE;
  let previousOwner = NO_NODE;
  for (let row = keys.indexOf(id, 1); row >= 0; row = keys.indexOf(id, row + 1)) {
    let owner = row - 1;
    // From the previous hit, its siblings can be skipped.
    while (document.after(owner) <= row) owner = owner === previous ? previousOwner : owner - 1;
    previous = row;
    previousOwner = owner;
    if (!document.isObject(owner)) continue;
    found.owners.push(owner);
    found.members.push(row);
  }
  return found;
}
