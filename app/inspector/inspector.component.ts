import {
  ChangeDetectionStrategy,
  Component,
  inject,
  linkedSignal,
  resource,
  signal,
} from '@angular/core';
import { Document } from '../../core/simfil/document';
import { Tile } from '../../core/tiles/tile';
import { TileService } from '../data/tile-service';
import { IconButtonComponent } from '../shell/icon-button.component';
import { featureKey, type SelectedFeature, Selection } from '../view/selection';
import { FeatureTreeComponent } from './feature-tree.component';
import { WhyComponent } from './why.component';

@Component({
  selector: 'wb-inspector',
  imports: [FeatureTreeComponent, IconButtonComponent, WhyComponent],
  templateUrl: './inspector.component.html',
  styleUrl: './inspector.component.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class InspectorComponent {
  private readonly store = inject(TileService).store;
  protected readonly selection = inject(Selection);
  protected readonly tab = signal<'fields' | 'why'>('fields');

  /** The selected feature whose fields are shown. */
  protected readonly shown = linkedSignal<readonly SelectedFeature[], SelectedFeature | undefined>({
    source: this.selection.features,
    computation: (features, previous) => {
      const key = previous?.value && featureKey(previous.value);
      return features.find((feature) => featureKey(feature) === key) ?? features.at(0);
    },
  });

  protected readonly excerpt = resource({
    params: this.shown,
    loader: async ({ params: feature }) => {
      const tile = feature.found && this.store.get(feature);
      if (!tile) return undefined;
      const { name, data } = await tile.worker.api.excerpt(tile.handle, [feature.id]);
      const excerpt = new Tile(name, new Document(data));
      return excerpt.features.length > 0 ? excerpt : undefined;
    },
  });
}
