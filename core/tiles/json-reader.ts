import { type Document, Kind } from '../simfil/document';
import { DocumentBuilder } from './document-builder';
import { Char, END_OF_TEXT, JsonScanner } from './json-scanner';
import { Name, NO_KEY, Tag } from './layout';

const MAX_DEPTH = 500;
const BYTES_PER_ROW = 16;

/** Where in a tile a value stands. The elements of a list have the role of the list. */
interface Role {
  tag: number;
  /** The roles of members, by name id. */
  members: (Role | undefined)[];
  /** The role of all other members. */
  others?: Role;
}

function role(tag: number, members: Partial<Record<keyof typeof Name, Role>>, others?: Role): Role {
  const byId = (Object.keys(Name) as (keyof typeof Name)[]).map((name) => members[name]);
  return { tag, members: byId, others };
}

const PLAIN = role(Tag.None, {});
const COORDINATES = role(Tag.None, {});
const GEOMETRY = role(Tag.Geometry, { coordinates: COORDINATES });
GEOMETRY.members[Name.geometries] = GEOMETRY;
const VALIDITY = role(Tag.None, { geometry: GEOMETRY });
const ATTRIBUTE = role(Tag.Attribute, { validity: VALIDITY });
const ATTRIBUTE_LAYERS = role(Tag.None, {}, role(Tag.None, {}, ATTRIBUTE));
const FEATURE_MEMBERS = {
  geometry: GEOMETRY,
  properties: role(Tag.None, { layer: ATTRIBUTE_LAYERS }),
  relations: role(Tag.None, { sourceValidity: VALIDITY, targetValidity: VALIDITY }),
};
/** A collection, but in a file also a lone feature or geometry. */
const TOP = role(Tag.None, {
  ...FEATURE_MEMBERS,
  features: role(Tag.Feature, FEATURE_MEMBERS),
  coordinates: COORDINATES,
  geometries: GEOMETRY,
});

/**
 * Reads JSON into a document, keeping what `JSON.parse` loses: int or float, and 64-bit ints.
 * In a tile it also packs coordinates and evens out what differs between mapget releases.
 */
class JsonReader extends JsonScanner {
  readonly builder = new DocumentBuilder(Math.ceil(this.bytes.length / BYTES_PER_ROW) + 8);

  value(key: number, role: Role, depth: number): void {
    const { builder } = this;
    const byte = this.peek();
    if (byte === Char.Quote) {
      builder.row(Kind.String, key, this.string(builder.strings));
    } else if (byte === Char.OpenObject) {
      if (role === VALIDITY && key !== NO_KEY) this.loneValidity(key, depth);
      else this.object(key, role, depth);
    } else if (byte === Char.OpenList) {
      if (role !== COORDINATES || !this.packedCoordinates(key)) this.list(key, role, depth);
    } else if (byte === Char.LowerT) {
      this.word('true', Kind.True, key);
    } else if (byte === Char.LowerF) {
      this.word('false', Kind.False, key);
    } else if (byte === Char.LowerN) {
      this.word('null', Kind.Null, key);
    } else {
      this.numberValue(key);
    }
  }

  private word(word: string, kind: number, key: number): void {
    this.expectWord(word);
    this.builder.row(kind, key);
  }

  private numberValue(key: number): void {
    const start = this.at;
    const value = this.number();
    if (this.wasInt && Number.isSafeInteger(value)) return this.builder.int(key, value);
    const exact = this.wasInt ? BigInt(this.textSince(start)) : undefined;
    // mapget holds unsigned 64-bit values in signed ints, so those wrap as they do there.
    if (exact !== undefined && exact >= -(2n ** 63n) && exact < 2n ** 64n) {
      return this.builder.int(key, BigInt.asIntN(64, exact));
    }
    this.builder.float(key, value);
  }

  private enter(depth: number): void {
    if (depth > MAX_DEPTH) throw this.error(`The JSON nests deeper than ${MAX_DEPTH} levels.`);
    this.at++;
  }

  private object(key: number, role: Role, depth: number): void {
    const { builder } = this;
    this.enter(depth);
    const row = builder.open(Kind.Object, key, role.tag);
    let hasMarker = false;
    let hasMember = !this.accept(Char.CloseObject);
    for (; hasMember; hasMember = this.hasMore(Char.CloseObject)) {
      const name = this.string(builder.names);
      this.expect(Char.Colon);
      hasMarker ||= name === Name._multimap || name === Name._bytes;
      if (role === GEOMETRY && name === Name.name) {
        this.value(Name.geometryName, PLAIN, depth + 1);
        builder.dropLastRowIfEmptyString();
      } else {
        const known = name < role.members.length ? role.members[name] : undefined;
        this.value(name, known ?? role.others ?? PLAIN, depth + 1);
      }
    }
    builder.close(row);
    if (hasMarker) {
      builder.spreadMultimap(row);
      builder.collapseBytes(row);
    }
  }

  private list(key: number, role: Role, depth: number): void {
    this.enter(depth);
    const row = this.builder.open(Kind.Array, key, role === VALIDITY ? Tag.Validities : Tag.None);
    let hasItem = !this.accept(Char.CloseList);
    for (; hasItem; hasItem = this.hasMore(Char.CloseList)) this.value(NO_KEY, role, depth + 1);
    this.builder.close(row);
  }

  /** Newer releases write a single validity without a list; sheets expect `validity.*`. */
  private loneValidity(key: number, depth: number): void {
    const row = this.builder.open(Kind.Array, key, Tag.Validities);
    this.object(NO_KEY, VALIDITY, depth + 1);
    this.builder.close(row);
  }

  /** Reads a position or a list of them. Anything else is left unread. */
  private packedCoordinates(key: number): boolean {
    const { builder, at: start } = this;
    const firstVertex = builder.vertexCount;
    if (this.position()) {
      builder.row(Kind.Position, key, firstVertex);
      return true;
    }
    this.at = start + 1;
    while (this.position()) {
      if (this.hasMore(Char.CloseList)) continue;
      builder.positions(key, firstVertex);
      return true;
    }
    this.at = start;
    builder.vertexCount = firstVertex;
    return false;
  }

  private seesNumber(): boolean {
    const byte = this.peek();
    return byte === Char.Minus || (byte >= Char.Zero && byte <= Char.Nine);
  }

  private position(): boolean {
    if (!this.accept(Char.OpenList) || !this.seesNumber()) return false;
    const lon = this.number();
    if (!this.accept(Char.Comma) || !this.seesNumber()) return false;
    const lat = this.number();
    let height = 0;
    for (let axis = 2; this.hasMore(Char.CloseList); axis++) {
      if (this.peek() === Char.LowerN) {
        this.expectWord('null');
        continue;
      }
      if (!this.seesNumber()) return false;
      const value = this.number();
      if (axis === 2) height = value;
    }
    this.builder.vertex(lon, lat, height);
    return true;
  }
}

function readOne(bytes: Uint8Array, role: Role): Document {
  const reader = new JsonReader(bytes);
  reader.value(NO_KEY, role, 0);
  if (reader.peek() !== END_OF_TEXT) throw reader.unexpected('the end');
  return reader.builder.finish();
}

/** Any JSON value, as it is written. */
export function readJson(bytes: Uint8Array): Document {
  return readOne(bytes, PLAIN);
}

/** One line of mapget's JSON Lines. */
export function readTileJson(bytes: Uint8Array): Document {
  return readOne(bytes, TOP);
}

/** Any number of collections, features or geometries in a row. The root lists them. */
export function readGeoJsonSequence(bytes: Uint8Array): Document {
  const reader = new JsonReader(bytes);
  const root = reader.builder.open(Kind.Array, NO_KEY);
  while (reader.peek() !== END_OF_TEXT) reader.value(NO_KEY, TOP, 0);
  reader.builder.close(root);
  return reader.builder.finish();
}
