import { DecimalPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  resource,
  signal,
} from '@angular/core';
import { Features } from '../data/features';
import { TileService } from '../data/tile-service';
import { SelectedData } from '../selection/selected-data';
import { IconButtonComponent } from '../shell/icon-button.component';
import { featureKey, type SelectedFeature, Selection } from '../view/selection';
import { ComparisonComponent } from './comparison.component';
import { FeatureTreeComponent } from './feature-tree.component';
import { WhyComponent } from './why.component';

@Component({
  selector: 'wb-inspector',
  imports: [
    ComparisonComponent,
    DecimalPipe,
    FeatureTreeComponent,
    IconButtonComponent,
    WhyComponent,
  ],
  templateUrl: './inspector.component.html',
  styleUrl: './inspector.component.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class InspectorComponent {
  private readonly tiles = inject(TileService);
  protected readonly features = inject(Features);
  protected readonly selection = inject(Selection);
  protected readonly data = inject(SelectedData);

  protected readonly chosenTab = signal<'fields' | 'why' | 'compare'>('fields');
  protected readonly count = computed(() => this.selection.features().length);
  protected readonly tab = computed(() =>
    this.chosenTab() === 'compare' && this.count() < 2 ? 'fields' : this.chosenTab(),
  );

  /** The first selected feature, and the current one or else the second. */
  protected readonly pair = computed(() => {
    const [first, second] = this.selection.features();
    const current = this.selection.current();
    return [first, current && current !== first ? current : second];
  });

  protected readonly excerpt = resource({
    params: this.selection.current,
    loader: async ({ params }) => {
      const excerpt = (await this.features.excerpts([params])).at(0)?.excerpt;
      return excerpt?.features.length ? excerpt : undefined;
    },
  });

  protected readonly trouble = computed(() => {
    this.tiles.revision();
    const current = this.selection.current();
    return current && this.tiles.store.problemOf(current)?.message;
  });

  protected isSelected(feature: SelectedFeature): boolean {
    return this.selection.features().some((it) => featureKey(it) === featureKey(feature));
  }

  protected preview(feature: SelectedFeature | undefined): void {
    this.selection.hovered.set(
      feature?.found
        ? [{ layer: feature.layer, tileId: feature.tileId, feature: feature.found.feature }]
        : [],
    );
  }
}
