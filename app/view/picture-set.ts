import type { SheetStats } from '../../core/analysis/rule-stats';
import { groupBy } from '../../core/common/collections';
import { Hash } from '../../core/common/hash';
import { toProblem } from '../../core/common/problem';
import type { SharedCells } from '../../core/draw/merger';
import { CellRegistry } from '../../core/draw/shared-cells';
import type { Target } from '../../core/draw/target';
import type { Mode } from '../../core/style/rule';
import type { Bounds } from '../../core/tiles/bounds';
import type { ViewMode } from '../../core/tiles/earth';
import type { HeightGrid } from '../../core/tiles/ground';
import { type Layer, tileKey, type TileRef } from '../data/layer';
import type { Locator } from '../data/locator';
import type { LoadedTile, TileStore } from '../data/tile-store';
import type { PictureDisplay, PictureSite } from '../render/picture-site';
import type {
  Neighbour,
  OutsideTarget,
  SheetUse,
  StyleRequest,
  StyleResult,
} from '../workers/contract';

/** How a layer is to look. */
export interface Styling {
  sheets: SheetUse[];
  usesGround: boolean;
  /** Changes whenever the picture may. */
  signature: string;
}

export interface PictureServices {
  store: TileStore;
  locator: Locator;
  display: PictureDisplay;
  viewMode: ViewMode;
  groundUnder(tile: LoadedTile, bounds: Bounds): Promise<HeightGrid> | undefined;
  /** Asks for another `sync`. */
  changed(): void;
}

/** Another tile in which relations of this one end. */
interface Link extends TileRef {
  targets: Neighbour['targets'];
}

interface Entry {
  site: PictureSite;
  /** Sums up all that went into the picture that shows or is under way. */
  stamp: string;
  isBusy: boolean;
  shapes: number[];
  problems: StyleResult['problems'];
  stats: StyleResult['stats'];
  links: Link[];
  sharedCells: SharedCells;
  sharedCellsStamp: string;
}

const targetStamps = new WeakMap<readonly Target[], number>();

/** Remembered, since a selection may have thousands of targets and is synced often. */
function stampOf(targets: readonly Target[]): number {
  const stamp = targetStamps.get(targets) ?? new Hash().text(JSON.stringify(targets)).value;
  targetStamps.set(targets, stamp);
  return stamp;
}

/** Keeps the pictures of one layer's tiles, in one pass of one view, up to date. */
export class PictureSet {
  /** How many tiles of this set's level fill the view. */
  tileCount = 1;
  readonly cells = new CellRegistry();
  private readonly entries = new Map<number, Entry>();

  constructor(
    readonly layer: Layer,
    readonly mode: Mode,
    private readonly services: PictureServices,
  ) {}

  get problems(): StyleResult['problems'] {
    return [...this.entries.values()].flatMap(({ problems }) => problems);
  }

  get linkedTiles(): TileRef[] {
    return [...this.entries.values()].flatMap(({ links }) => links);
  }

  statsOf(sheetId: string): SheetStats[] {
    return [...this.entries.values()].flatMap(({ stats }) => stats.get(sheetId) ?? []);
  }

  get tileIds(): number[] {
    return [...this.entries.keys()];
  }

  /** The request that gives a tile's picture as it shows, for questions about that picture. */
  async requestFor(tileId: number, tile: LoadedTile, styling: Styling): Promise<StyleRequest> {
    const { services, mode } = this;
    const { sharedCells = new Map(), shapes = [], links = [] } = this.entries.get(tileId) ?? {};
    const [neighbours, ground] = await Promise.all([
      this.fetchNeighbours(links),
      styling.usesGround && tile.extent ? services.groundUnder(tile, tile.extent) : undefined,
    ]);
    const space = { mode: services.viewMode, ground };
    return {
      handle: tile.handle,
      mode,
      sheets: styling.sheets,
      space,
      targets: [],
      sharedCells,
      neighbours,
      knownShapes: shapes,
    };
  }

  owns(site: PictureSite): boolean {
    return this.entries.get(site.tileId)?.site === site;
  }

  /**
   * Starts the work that is due for the wanted tiles, most urgent first, and drops the others.
   * Returns how many tiles are still loading or being styled.
   */
  sync(wanted: ReadonlyMap<number, readonly Target[]>, styling: Styling): number {
    const { store } = this.services;
    for (const tileId of this.entries.keys()) {
      if (!wanted.has(tileId)) this.remove(tileId);
    }

    let pending = 0;
    for (const [tileId, targets] of wanted) {
      const ref = { layer: this.layer, tileId };
      const tile = store.get(ref);
      if (!tile || tile.featureCount === 0) {
        if (tile) this.remove(tileId);
        else if (store.statusOf(ref) === 'loading') pending++;
        continue;
      }
      const entry = this.entries.get(tileId) ?? this.add(tileId);
      const neighbours = entry.links.map((link) => store.get(link)?.version).filter(Boolean);
      const stamp = [
        tile.version,
        styling.signature,
        entry.sharedCellsStamp,
        neighbours,
        stampOf(targets),
      ].join('|');
      if (stamp === entry.stamp && !entry.isBusy) continue;
      pending++;
      // A highlight must follow the pointer, however much else there is to do.
      if (entry.isBusy || (tile.worker.isBusy && this.mode === 'none')) continue;
      entry.stamp = stamp;
      void this.restyle(entry, tile, targets, styling);
    }
    return pending;
  }

  clear(): void {
    for (const tileId of this.entries.keys()) this.remove(tileId);
  }

  private add(tileId: number): Entry {
    const site = {
      mode: this.mode,
      layerKey: this.layer.key,
      tileId,
      tileCount: () => this.tileCount,
    };
    const entry = {
      site,
      stamp: '',
      isBusy: false,
      shapes: [],
      problems: [],
      stats: new Map(),
      links: [],
      sharedCells: new Map(),
      sharedCellsStamp: '',
    };
    this.entries.set(tileId, entry);
    return entry;
  }

  private remove(tileId: number): void {
    const entry = this.entries.get(tileId);
    if (!entry) return;
    this.entries.delete(tileId);
    this.services.display.hide(entry.site);
    this.shareCells(tileId, undefined);
  }

  private async restyle(
    entry: Entry,
    tile: LoadedTile,
    targets: readonly Target[],
    styling: Styling,
  ): Promise<void> {
    const { services } = this;
    const { site } = entry;
    const isStillWanted = (): boolean =>
      this.owns(site) && services.store.get({ layer: this.layer, tileId: site.tileId }) === tile;
    entry.isBusy = true;
    try {
      const result = await this.style(entry, tile, targets, styling);
      if (!isStillWanted()) return;

      entry.shapes = result.picture.batches.map(({ shapeHash }) => shapeHash);
      entry.problems = result.problems;
      entry.stats = result.stats;
      services.display.show(site, result.picture);
      this.shareCells(site.tileId, result.cells);
      entry.links = await this.locateAll(result.outsideTargets);
    } catch (error) {
      const context = {
        tile: `${this.layer.key} tile ${site.tileId}`,
        cost: 'The tile is not drawn.',
      };
      if (isStillWanted()) entry.problems = [{ ...toProblem(error, context), count: 1 }];
    } finally {
      entry.isBusy = false;
      services.changed();
    }
  }

  private async style(
    entry: Entry,
    tile: LoadedTile,
    targets: readonly Target[],
    styling: Styling,
  ): Promise<StyleResult> {
    const { worker } = tile;
    worker.styleJobs++;
    try {
      const request = await this.requestFor(entry.site.tileId, tile, styling);
      return await worker.api.style({ ...request, targets });
    } finally {
      worker.styleJobs--;
      this.services.changed();
    }
  }

  private shareCells(tileId: number, members: StyleResult['cells'] | undefined): void {
    for (const touched of this.cells.update(tileId, members)) {
      const entry = this.entries.get(touched);
      if (!entry) continue;
      entry.sharedCells = this.cells.sharedCellsOf(touched);
      entry.sharedCellsStamp = String([...entry.sharedCells]);
    }
  }

  private async locateAll(targets: OutsideTarget[]): Promise<Link[]> {
    const { locator } = this.services;
    const locations = await Promise.all(
      targets.map(({ mapId, id }) => locator.locate(this.layer.source, mapId, id)),
    );
    const found = locations.flatMap((location, index) =>
      location ? [{ ...location, ...targets[index] }] : [],
    );
    return [...groupBy(found, tileKey).values()].map((group) => ({
      layer: group[0].layer,
      tileId: group[0].tileId,
      targets: group.map(({ mapId, id, featureId }) => ({ mapId, id, featureId })),
    }));
  }

  private fetchNeighbours(links: Link[]): Promise<Neighbour[]> {
    const neighbours = links.flatMap((link) => {
      const { targets } = link;
      const tile = this.services.store.get(link);
      const excerpt = tile?.worker.api.excerpt(
        tile.handle,
        targets.map(({ featureId }) => featureId),
      );
      return excerpt?.then((it) => ({ excerpt: it, targets })) ?? [];
    });
    return Promise.all(neighbours);
  }
}
