import { ScrollingModule } from '@angular/cdk/scrolling';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  inject,
  input,
  linkedSignal,
  signal,
} from '@angular/core';
import { FormsModule } from '@angular/forms';
import { InputText } from 'primeng/inputtext';
import type { Tile } from '../../core/tiles/tile';
import { IconButtonComponent } from '../shell/icon-button.component';
import { toggled } from '../shell/toggled';
import { type SelectedFeature, Selection } from '../view/selection';
import { type FeatureRow, FeatureTree } from './feature-rows';

@Component({
  selector: 'wb-feature-tree',
  imports: [FormsModule, IconButtonComponent, InputText, ScrollingModule],
  templateUrl: './feature-tree.component.html',
  styleUrl: './feature-tree.component.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FeatureTreeComponent {
  readonly feature = input.required<SelectedFeature>();
  /** A tile with only that feature. */
  readonly excerpt = input.required<Tile>();

  private readonly selection = inject(Selection);
  private readonly tree = computed(() => new FeatureTree(this.excerpt()));
  private readonly flipped = linkedSignal({
    source: this.excerpt,
    computation: (): ReadonlySet<number> => new Set(),
  });
  protected readonly filter = signal('');
  protected readonly rows = computed(() => this.tree().rows(this.flipped(), this.filter()));

  constructor() {
    inject(DestroyRef).onDestroy(() => this.highlight(undefined));
  }

  protected nodeOf(_: number, row: FeatureRow): number {
    return row.node;
  }

  protected flip(row: FeatureRow): void {
    this.flipped.update((flipped) => toggled(flipped, row.node));
  }

  protected highlight(row: FeatureRow | undefined): void {
    const { layer, tileId, found } = this.feature();
    const isPart = (row?.part.attribute ?? row?.part.relation) !== undefined;
    this.selection.hovered.set(
      found && isPart ? [{ layer, tileId, feature: found.feature, ...row?.part }] : [],
    );
  }
}
