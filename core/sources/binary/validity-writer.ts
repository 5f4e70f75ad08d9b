import { Kind } from '../../simfil/document';
import { Name, NO_KEY } from '../../tiles/layout';
import { Unreadable } from './cursor';
import type { GeometryWriter } from './geometry-writer';
import {
  Column,
  DIRECTIONS,
  type FeatureColumns,
  Field,
  OFFSET_TYPES,
  ValidityForm,
} from './layout';
import type { ValueWriter } from './value-writer';

const FIELD = Field.validity;

/** Writes validities, and the sequences of attribute points that they refer to. */
export class ValidityWriter {
  constructor(
    private readonly values: ValueWriter,
    private readonly columns: FeatureColumns,
    private readonly geometries: GeometryWriter,
  ) {}

  /** A validity that is only a direction has no record. */
  direction(key: number, direction: number): void {
    const row = this.values.builder.open(Kind.Object, key);
    if (direction > 0) this.values.word(Name.direction, DIRECTIONS.at(direction));
    this.values.builder.close(row);
  }

  validity(key: number, index: number): void {
    const { values } = this;
    const { validities } = this.columns;
    const row = values.builder.open(Kind.Object, key);
    const direction = validities.u8(index, FIELD.direction);
    const form = validities.u8(index, FIELD.form);
    if (direction > 0) values.word(Name.direction, DIRECTIONS.at(direction));
    this.geometries.name(validities.u8(index, FIELD.geometryName));
    if (form === ValidityForm.Geometry)
      values.value(Name.geometry, validities.u32(index, FIELD.start));
    else if (form === ValidityForm.Transition) this.transition(index);
    else if (form === ValidityForm.AttrPoint) this.attrPoints(index, 'attrPointIndex', ['index']);
    else if (form === ValidityForm.AttrRange)
      this.attrPoints(index, 'attrPointIndexRange', ['start', 'end']);
    else this.offsets(index, form);
    values.builder.close(row);
  }

  sequences(): void {
    const { builder } = this.values;
    const { count } = this.columns.sequences;
    if (count === 0) return;
    const row = builder.open(Kind.Array, Name.attrPointSequences);
    for (let index = 0; index < count; index++) this.sequence(index);
    builder.close(row);
  }

  private offsets(index: number, form: number): void {
    const { values } = this;
    const { validities } = this.columns;
    const offsetType = validities.u8(index, FIELD.offsetType);
    if (form > ValidityForm.Range || (form === ValidityForm.Whole) !== (offsetType === 0))
      throw new Unreadable('A validity is of an unknown form.');
    if (offsetType > 0) values.word(values.key('offsetType'), OFFSET_TYPES.at(offsetType));
    const isPlace = OFFSET_TYPES[offsetType] === 'GeoPosOffset';
    if (form === ValidityForm.Point) this.offset('point', index, FIELD.start, isPlace);
    if (form === ValidityForm.Range) {
      this.offset('start', index, FIELD.start, isPlace);
      this.offset('end', index, FIELD.end, isPlace);
    }
    values.optional(Name.featureId, validities.u32(index, FIELD.feature));
  }

  private offset(name: string, index: number, at: number, isPlace: boolean): void {
    const { values } = this;
    const { validities } = this.columns;
    if (!isPlace) return values.float(values.key(name), validities.f64(index, at));
    const row = values.builder.open(Kind.Array, values.key(name));
    for (let axis = 0; axis < 3; axis++) values.float(NO_KEY, validities.f64(index, at + axis * 8));
    values.builder.close(row);
  }

  private transition(index: number): void {
    const { values } = this;
    const { validities } = this.columns;
    const ends = validities.u8(index, FIELD.start + 12);
    values.builder.int(values.key('transitionNumber'), validities.u32(index, FIELD.start + 8));
    ['from', 'to'].forEach((side, bit) => {
      const address = validities.u32(index, FIELD.start + bit * 4);
      const rowCount = values.builder.rowCount;
      values.value(values.key(side), address);
      if (values.builder.rowCount > rowCount + 1)
        throw new Unreadable('A transition leaves its map.');
      values.word(values.key(`${side}ConnectedEnd`), ends & (1 << bit) ? 'END' : 'START');
    });
  }

  private attrPoints(index: number, name: string, bounds: string[]): void {
    const { values } = this;
    const { builder } = values;
    const { validities } = this.columns;
    const sequence = validities.u32(index, FIELD.start);
    if ((sequence & 0xff) !== Column.Sequence) throw new Unreadable('A validity has no sequence.');
    const row = builder.open(Kind.Object, values.key(name));
    const link = builder.open(Kind.Object, values.key('sequence'));
    builder.int(values.key('$mapgetAttrPointSequence'), sequence >>> 8);
    builder.close(link);
    bounds.forEach((bound, at) =>
      builder.int(values.key(bound), validities.u32(index, FIELD.start + 4 + at * 4)),
    );
    builder.close(row);
  }

  private sequence(index: number): void {
    const { values } = this;
    const { builder } = values;
    const { sequences, attrPoints } = this.columns;
    const field = Field.sequence;
    const [owner, geometry] = [
      sequences.u32(index, field.feature),
      sequences.u32(index, field.geometry),
    ];
    const row = builder.open(Kind.Object, NO_KEY);
    builder.int(Name.id, index);
    values.value(Name.featureId, owner);
    builder.int(values.key('geometryIndex'), this.geometryIndex(owner, geometry));
    this.geometries.nameOf(geometry);
    values.optional(values.key('_sourceData'), sequences.u32(index, field.sourceData));

    const list = builder.open(Kind.Array, values.key('attrPoints'));
    const first = sequences.u32(index, field.firstPoint);
    for (let at = first; at < first + sequences.u32(index, field.pointCount); at++) {
      const point = builder.open(Kind.Object, NO_KEY);
      builder.int(values.key('index'), attrPoints.u32(at, Field.attrPoint.index));
      builder.row(Kind.Position, values.key('point'), builder.vertexCount);
      this.geometries.vertex(attrPoints, at, Field.attrPoint.point);
      values.optional(values.key('_sourceData'), attrPoints.u32(at, Field.attrPoint.sourceData));
      builder.close(point);
    }
    builder.close(list);
    builder.close(row);
    values.checkSize();
  }

  private geometryIndex(owner: number, geometry: number): number {
    const { features, arrays } = this.columns;
    const all =
      (owner & 0xff) === Column.OwnId ? features.u32(owner >>> 8, Field.feature.geometry) : 0;
    if (all === geometry) return 0;
    const count = (all & 0xff) === Column.Geometries ? arrays.length(all >>> 8) : 0;
    for (let index = 0; index < count; index++) {
      if (arrays.u32(all >>> 8, index) === geometry) return index;
    }
    throw new Unreadable("A sequence is not on its feature's geometry.");
  }
}
