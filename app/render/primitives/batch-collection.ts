import { Cartesian3, contextOf, type FrameState, type Scene } from 'weitblick-cesium';
import { type Batch, BATCH_KINDS } from '../../../core/batch/batch';
import type { Screen } from '../../../core/tiles/screen';
import type { Hit, PictureSite, RuleTest } from '../picture-site';
import { Stage } from '../shaders/common';
import { BatchPrimitive } from './batch-primitive';
import type { IconEvents } from './icon-atlas';
import { Resources } from './resources';

const MODE_ORDER = ['none', 'selection', 'hover'];

type BySite = Map<PictureSite, BatchPrimitive[]>;

/** The one Cesium primitive that draws all batches of a view. */
export class BatchCollection {
  readonly resources: Resources;
  private readonly wholes: BySite = new Map();
  private readonly patches: BySite = new Map();
  private sorted: BatchPrimitive[] | undefined;

  constructor(
    scene: Scene,
    private readonly screen: () => Screen,
    iconEvents: IconEvents,
  ) {
    const context = contextOf(scene);
    this.resources = new Resources(context, iconEvents);
    const findCesiumsOwn = context.getObjectByPickColor.bind(context);
    context.getObjectByPickColor = (id) => this.hitFor(id) ?? findCesiumsOwn(id);
    scene.primitives.add(this);
  }

  set(site: PictureSite, batches: Batch[], replaces?: RuleTest): void {
    this.updateFlatUniform(this.screen());
    if (replaces)
      for (const primitive of this.wholes.get(site) ?? []) primitive.hideRules(replaces);
    else this.replace(this.wholes, site, batches);
    this.replace(this.patches, site, replaces ? batches : []);
    this.sorted = undefined;
  }

  /** Called by Cesium for each frame and each pick. */
  update({ passes, commandList }: FrameState): void {
    const screen = this.screen();
    const eye = new Cartesian3(...screen.eye);
    const unitsPerPixelAt = (distance: number): number =>
      (screen.mode === '2d' ? 1 : distance) / screen.scale;
    const primitives = (this.sorted ??= this.inPaintOrder());
    this.updateFlatUniform(screen);
    this.resources.prepareTextures();
    for (const primitive of primitives) primitive.fitBounds(eye, unitsPerPixelAt);

    const push = (stage: number, takes: (primitive: BatchPrimitive) => boolean): void => {
      for (const primitive of primitives) {
        const command = takes(primitive) && primitive.command(stage);
        if (command) commandList.push(command);
      }
    };
    if (passes.pick) {
      push(Stage.pick, ({ site }) => site.mode === 'none');
    } else if (passes.render) {
      push(Stage.solid, ({ isOnTop }) => !isOnTop);
      push(Stage.blended, ({ isOnTop }) => !isOnTop);
      push(Stage.all, ({ isOnTop }) => isOnTop);
    }
  }

  isDestroyed(): boolean {
    return false;
  }

  destroy(): void {
    for (const primitive of this.all) primitive.destroy();
    this.wholes.clear();
    this.patches.clear();
    this.resources.destroy();
  }

  /** A batch without a shape must have the hash of one that it replaces. */
  private replace(bySite: BySite, site: PictureSite, batches: Batch[]): void {
    const previous = bySite.get(site) ?? [];
    const current = batches.flatMap((batch) => {
      if (batch.shape) return new BatchPrimitive(this.resources, site, batch, batch.shape);
      const kept = previous.find(({ shapeHash }) => shapeHash === batch.shapeHash);
      kept?.restyle(batch);
      return kept ?? [];
    });
    for (const primitive of previous) {
      if (!current.includes(primitive)) primitive.destroy();
    }
    if (current.length > 0) bySite.set(site, current);
    else bySite.delete(site);
  }

  private get all(): BatchPrimitive[] {
    return [...this.wholes.values(), ...this.patches.values()].flat();
  }

  private updateFlatUniform({ mode, metresPerPixel, flatDistance }: Screen): void {
    const values = mode === '2d' ? [1, metresPerPixel * flatDistance, flatDistance] : [0, 0, 0];
    Cartesian3.fromArray(values, 0, this.resources.flat);
  }

  /** By tile in the end, so that the picture does not depend on the order of loading. */
  private inPaintOrder(): BatchPrimitive[] {
    return this.all.sort(
      (a, b) =>
        MODE_ORDER.indexOf(a.site.mode) - MODE_ORDER.indexOf(b.site.mode) ||
        Number(a.isOnTop) - Number(b.isOnTop) ||
        BATCH_KINDS.indexOf(a.kind) - BATCH_KINDS.indexOf(b.kind) ||
        Number(a.site.layerKey > b.site.layerKey) - Number(a.site.layerKey < b.site.layerKey) ||
        a.site.tileId - b.site.tileId,
    );
  }

  private hitFor(pickId: number): { hit: Hit } | undefined {
    const found = this.resources.pickIds.resolve(pickId);
    return found && { hit: { site: found.owner.site, ...found.owner.describeDraw(found.index) } };
  }
}
