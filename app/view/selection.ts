import { computed, effect, inject, Injectable, signal, untracked } from '@angular/core';
import { groupBy } from '../../core/common/collections';
import { tileKey, type TileRef } from '../data/layer';
import { TileService } from '../data/tile-service';
import type { Highlight } from './view-pipeline';

/** A feature by its id, which outlasts a reload of its tile. */
export interface FeatureRef extends TileRef {
  id: string;
}

export interface SelectedFeature extends FeatureRef {
  /** Its index, once its tile is loaded, and the version of the tile in which that holds. */
  found?: { feature: number; version: number };
}

export function featureKey(ref: FeatureRef): string {
  return `${tileKey(ref)} ${ref.id}`;
}

/** The selected and hovered features, the same in all views. */
@Injectable({ providedIn: 'root' })
export class Selection {
  private readonly tiles = inject(TileService);
  private changeCount = 0;

  readonly features = signal<readonly SelectedFeature[]>([]);
  readonly hovered = signal<readonly Highlight[]>([], {
    equal: (a, b) => describe(a) === describe(b),
  });
  readonly highlights = computed(() =>
    this.features().flatMap(({ layer, tileId, found }): Highlight[] =>
      found ? [{ layer, tileId, feature: found.feature }] : [],
    ),
  );
  readonly pendingCount = signal(0);

  constructor() {
    // Selected features keep their tiles loaded, also out of sight.
    effect(() => {
      const tiles = [...groupBy(this.features(), tileKey).values()].map(([{ layer, tileId }]) => ({
        layer,
        tileId,
      }));
      untracked(() => this.tiles.store.want(this, [tiles]));
    });
    effect(() => {
      this.tiles.revision();
      const features = this.features();
      const isStale = (it: SelectedFeature): boolean =>
        this.tiles.store.get(it)?.version !== it.found?.version;
      if (features.some((it) => this.tiles.store.get(it) && isStale(it)))
        untracked(() => void this.select(features));
    });
  }

  clear(): void {
    this.changeCount++;
    this.features.set([]);
  }

  /** With `toggle`, the features join the selection, or leave it if all are in it. */
  async select(
    named: readonly (FeatureRef | Highlight)[],
    how: 'replace' | 'add' | 'toggle' = 'replace',
  ): Promise<void> {
    const change = how === 'replace' ? ++this.changeCount : this.changeCount;
    this.pendingCount.update((count) => count + 1);
    const identified = await Promise.all(
      [...groupBy(named, tileKey).values()].map((group) => this.identify(group)),
    );
    this.pendingCount.update((count) => count - 1);
    if (change !== this.changeCount) return;

    const all = new Map(
      (how === 'replace' ? [] : this.features()).map((it) => [featureKey(it), it]),
    );
    const features = identified.flat();
    const isRemoval = how === 'toggle' && features.every((it) => all.has(featureKey(it)));
    for (const feature of features) {
      if (isRemoval) all.delete(featureKey(feature));
      else all.set(featureKey(feature), feature);
    }
    this.features.set([...all.values()]);
  }

  private async identify(group: (FeatureRef | Highlight)[]): Promise<SelectedFeature[]> {
    const [{ layer, tileId }] = group;
    const tile = this.tiles.store.get({ layer, tileId });
    if (!tile) return group.flatMap((it) => ('id' in it ? [{ layer, tileId, id: it.id }] : []));
    const found = await tile.worker.api.identify(
      tile.handle,
      group.map((it) => ('id' in it ? it.id : it.feature)),
    );
    return found.map(({ id, feature }) => ({
      layer,
      tileId,
      id,
      found: { feature, version: tile.version },
    }));
  }
}

function describe(highlights: readonly Highlight[]): string {
  return highlights
    .map((it) => [tileKey(it), it.feature, it.attribute, it.validity, it.relation].join())
    .join('|');
}
