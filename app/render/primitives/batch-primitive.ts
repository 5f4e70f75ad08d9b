import {
  BoundingSphere,
  Cartesian3,
  type Command,
  type GpuResource,
  type GpuTexture,
  privates,
} from 'weitblick-cesium';
import {
  type Batch,
  type BatchKind,
  type BatchShape,
  FLOATS_PER_LOOK,
  LookSlot,
} from '../../../core/batch/batch';
import { getOrCreate } from '../../../core/common/collections';
import type { PictureSite, RuleTest } from '../picture-site';
import { Stage } from '../shaders/common';
import { dataTexture, indexArray, INDICES_PER_QUAD } from './gpu';
import type { Resources } from './resources';

/** Wide lines and points reach this many pixels beyond their vertices, at most. */
const OVERHANG_PIXELS = 100;

/** The part of a batch that a new colour replaces. */
interface Appearance {
  batch: Pick<Batch, 'looks' | 'orders' | 'features' | 'cells' | 'hasOpaque' | 'hasTranslucent'>;
  draws: GpuTexture;
  looks: GpuTexture;
  firstPickId: number;
}

/** In 2D we set depth ourselves, and want all commands in the one frustum that holds the ground. */
class FlatSphere extends BoundingSphere {
  override computePlaneDistances(
    ...[position, , result]: Parameters<BoundingSphere['computePlaneDistances']>
  ) {
    return Object.assign(result ?? {}, { start: position.x, stop: position.x + 1 });
  }
}

/** One batch on the GPU. */
export class BatchPrimitive {
  readonly kind: BatchKind;
  readonly isOnTop: boolean;
  readonly shapeHash: number;
  private readonly vertices: GpuTexture;
  private readonly triangles: GpuResource | undefined;
  private readonly indexCount: number;
  private readonly sphere: BoundingSphere;
  private readonly radius: number;
  private readonly commands = new Map<number, Command>();
  private appearance: Appearance;

  constructor(
    private readonly resources: Resources,
    readonly site: PictureSite,
    batch: Batch,
    shape: BatchShape,
  ) {
    const { context, quads } = resources;
    this.kind = batch.kind;
    this.isOnTop = batch.isOnTop || site.mode !== 'none';
    this.shapeHash = batch.shapeHash;
    this.vertices = dataTexture(context, shape.vertices);
    this.radius = shape.radius;
    const Sphere = resources.flat.x > 0 ? FlatSphere : BoundingSphere;
    this.sphere = new Sphere(new Cartesian3(...shape.centre), shape.radius);

    if (batch.kind === 'surface') {
      this.indexCount = shape.indices.length;
      this.triangles = this.indexCount > 0 ? indexArray(context, shape.indices) : undefined;
    } else {
      this.indexCount = shape.vertexCount * INDICES_PER_QUAD;
      quads.reserve(shape.vertexCount);
    }
    this.appearance = this.upload(batch);
  }

  /** Takes a batch with the same shape. */
  restyle(batch: Batch): void {
    const previous = this.appearance;
    this.appearance = this.upload(batch);
    this.release(previous);
  }

  /** Hides the draws of these rules, and shows all others. */
  hideRules(isHidden: RuleTest): void {
    const { appearance } = this;
    const { looks, orders } = appearance.batch;
    let hasChanged = false;
    orders.forEach(([, , , sheet, rule], look) => {
      const at = look * FLOATS_PER_LOOK + LookSlot.order;
      if (isHidden(sheet, rule) === looks[at] < 0) return;
      looks[at] = -1 - looks[at];
      hasChanged = true;
    });
    if (!hasChanged) return;
    appearance.looks.destroy();
    appearance.looks = dataTexture(this.resources.context, looks);
  }

  describeDraw(draw: number): { feature: number; cell: number } {
    const { features, cells } = this.appearance.batch;
    return { feature: features[draw], cell: cells?.[draw] ?? 0 };
  }

  /** Widens the bounds by what wide lines and points add at this distance. */
  fitBounds(eye: Cartesian3, unitsPerPixelAt: (distance: number) => number): void {
    const farthest = Cartesian3.distance(eye, this.sphere.center) + this.radius;
    this.sphere.radius = this.radius + OVERHANG_PIXELS * unitsPerPixelAt(farthest);
  }

  /** Undefined if the batch has nothing to draw in that stage. */
  command(stage: number): Command | undefined {
    const { hasOpaque, hasTranslucent } = this.appearance.batch;
    const isIdle =
      (stage === Stage.solid && !hasOpaque) || (stage === Stage.blended && !hasTranslucent);
    if (isIdle || this.indexCount === 0) return undefined;
    const command = getOrCreate(this.commands, stage, () => this.createCommand(stage));
    command.vertexArray = this.triangles ?? this.resources.quads.vertexArray;
    command.count = this.indexCount;
    return command;
  }

  destroy(): void {
    this.release(this.appearance);
    this.vertices.destroy();
    this.triangles?.destroy();
  }

  private upload(batch: Batch): Appearance {
    const { context, order, icons, pickIds } = this.resources;
    const { orders, features, cells, hasOpaque, hasTranslucent, looks } = batch;
    orders.forEach((key, look) => {
      const at = look * FLOATS_PER_LOOK;
      looks[at + LookSlot.order] = order.acquire(key);
      if (batch.icons[look] !== '') looks[at + LookSlot.icon] = icons.slotFor(batch.icons[look]);
    });
    return {
      batch: { looks, orders, features, cells, hasOpaque, hasTranslucent },
      draws: dataTexture(context, batch.draws),
      looks: dataTexture(context, looks),
      firstPickId: pickIds.reserve(features.length, this),
    };
  }

  private release({ batch, draws, looks, firstPickId }: Appearance): void {
    for (const key of batch.orders) this.resources.order.release(key);
    this.resources.pickIds.release(firstPickId);
    draws.destroy();
    looks.destroy();
  }

  private createCommand(stage: number): Command {
    const { resources } = this;
    const blends = stage === Stage.blended || stage === Stage.all;
    return new privates.DrawCommand({
      boundingVolume: this.sphere,
      shaderProgram: resources.program(this.kind),
      renderState: resources.renderState(!this.isOnTop, blends),
      uniformMap: {
        ...resources.uniforms,
        u_stage: () => stage,
        u_vertices: () => this.vertices,
        u_draws: () => this.appearance.draws,
        u_looks: () => this.appearance.looks,
        u_firstPickId: () => this.appearance.firstPickId,
        u_tileCount: () => this.site.tileCount(),
      },
      // Cesium keeps the order of this pass, and we do the blending ourselves.
      pass: privates.Pass.OPAQUE,
      pickId: stage === Stage.pick ? 'v_pickColor' : undefined,
      executeInClosestFrustum: true,
      owner: this,
    });
  }
}
