import { Hash } from '../common/hash';
import { type Draw, isInvisible, type Sink } from '../draw/draw';
import type { LabelLook } from '../style/rule';
import { fadeRange } from '../style/sheet';
import { longitudeStep } from '../tiles/bounds';
import { PROJECTIONS, type Vector } from '../tiles/earth';
import { groundHeight } from '../tiles/ground';
import { type Position, verticesOf } from '../tiles/shapes';
import { BATCH_KINDS, type Label, type Picture } from './batch';
import { BatchBuilder } from './batch-builder';
import type { Author } from './looks';
import type { Space } from './vertices';

const USUAL_REPEAT_DISTANCE = 250;
/** The share of a segment by which `Label.ahead` lies from the anchor. */
const DIRECTION_STEP = 0.01;
const KIND_INDEXES = { polygon: 0, mesh: 0, line: 1, point: 2, icon: 2 };

/** The viewer's sink: packs the draws of all sheets on one tile. */
export class PictureBuilder {
  private readonly builders: BatchBuilder[];
  private readonly labels: Label[] = [];

  constructor(private readonly space: Space) {
    this.builders = [false, true].flatMap((isOnTop) =>
      BATCH_KINDS.map((kind) => new BatchBuilder(kind, isOnTop, space)),
    );
  }

  sinkFor(author: Author): Sink {
    return (draw) => {
      if (draw.kind === 'label') {
        if (draw.rule.label) this.addLabel(draw, draw.rule.label.look, author);
      } else if (!isInvisible(draw)) {
        const index = KIND_INDEXES[draw.kind] + (draw.look.isOnTop ? BATCH_KINDS.length : 0);
        this.builders[index].add(draw, author);
      }
    };
  }

  finish(knownShapes: readonly number[] = []): Picture {
    const batches = this.builders.flatMap((builder) => builder.finish(knownShapes) ?? []);
    return { batches, labels: this.labels };
  }

  private addLabel(draw: Draw, look: LabelLook, author: Author): void {
    const { mode, ground } = this.space;
    const toWorld = ([lon, lat, height]: Position): Vector => {
      const base = draw.isFlat && ground ? groundHeight(ground, lon, lat) : 0;
      return PROJECTIONS[mode](lon, lat, base + height, [0, 0, 0]);
    };
    const [anchor, before, after] = verticesOf(draw.shape);
    const isOnLine = draw.shape.kind === 'line';
    const stepAhead = (): Position => [
      anchor[0] + longitudeStep(before[0], after[0]) * DIRECTION_STEP,
      anchor[1] + (after[1] - before[1]) * DIRECTION_STEP,
      anchor[2] + (after[2] - before[2]) * DIRECTION_STEP,
    ];
    const namesRoad = isOnLine && draw.rule.aspect === 'feature';
    this.labels.push({
      key: new Hash().text(draw.text).number(anchor[0]).number(anchor[1]).word(draw.rule.index)
        .value,
      sheet: author.index,
      rule: draw.rule.index,
      text: draw.text,
      look,
      anchor: toWorld(anchor),
      ahead: isOnLine && look.followsLine ? toWorld(stepAhead()) : undefined,
      repeatDistance: look.repeatDistance ?? (namesRoad ? USUAL_REPEAT_DISTANCE : 0),
      zIndex: draw.zIndex,
      fadeRange: fadeRange(author.sheet, draw.minLod),
      feature: draw.isPickable ? draw.feature : -1,
      cell: draw.merged?.cell ?? 0,
    });
  }
}
