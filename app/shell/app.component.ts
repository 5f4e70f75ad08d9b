import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { placeOf } from '../../core/common/problem';
import { InspectorComponent } from '../inspector/inspector.component';
import { MapPaneComponent } from '../map-pane/map-pane.component';
import { MapsPanelComponent } from '../maps/maps-panel.component';
import { Problems } from '../problems/problems';
import { ProblemsPanelComponent } from '../problems/problems-panel.component';
import { StatusBarComponent } from '../status/status-bar.component';
import { SheetLibrary } from '../styles/sheet-library';
import { StylesPanelComponent } from '../styles/styles-panel.component';
import { Landing } from '../view/landing';
import { Selection } from '../view/selection';
import { Views } from '../view/views';
import { DockHandleComponent } from './dock-handle.component';
import { FileOpener } from './file-opener';
import { IconButtonComponent } from './icon-button.component';
import { offerScripting } from './scripting';
import { Theme } from './theme';

@Component({
  selector: 'wb-app',
  imports: [
    DockHandleComponent,
    IconButtonComponent,
    InspectorComponent,
    MapPaneComponent,
    MapsPanelComponent,
    ProblemsPanelComponent,
    StatusBarComponent,
    StylesPanelComponent,
  ],
  templateUrl: './app.component.html',
  styleUrl: './app.component.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: {
    '(dragover)': 'dragOver($event)',
    '(dragleave)': 'isDropTarget.set(false)',
    '(drop)': 'drop($event)',
  },
})
export class AppComponent {
  private readonly opener = inject(FileOpener);
  private readonly library = inject(SheetLibrary);
  protected readonly placeOf = placeOf;
  protected readonly problems = inject(Problems);
  protected readonly selection = inject(Selection);
  protected readonly views = inject(Views);

  protected readonly isSidebarOpen = signal(true);
  protected readonly sidebarWidth = signal(280);
  protected readonly inspectorWidth = signal(340);
  protected readonly problemsHeight = signal(170);
  protected readonly isDropTarget = signal(false);

  protected readonly dismissed = signal<ReadonlySet<string>>(new Set());
  /** An error that keeps data or a whole sheet from the map deserves more than a count. */
  protected readonly alert = computed(() =>
    this.problems.errors().find(({ message, feature, file }) => {
      const isInSheet = this.library.sheets().some(({ id }) => id === file);
      return feature === undefined && !isInSheet && !this.dismissed().has(message);
    }),
  );

  constructor() {
    inject(Theme);
    offerScripting();
    void inject(Landing).start();
  }

  protected dismiss(message: string): void {
    this.dismissed.update((dismissed) => new Set(dismissed).add(message));
  }

  protected dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    this.isDropTarget.set(true);
  }

  protected drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    this.isDropTarget.set(false);
    if (files.length === 0) return;
    event.preventDefault();
    void this.opener.open(files);
  }
}
