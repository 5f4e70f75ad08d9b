import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { EditorPanelComponent } from '../editor/editor-panel.component';
import { EditorState } from '../editor/editor-state';
import { InspectorComponent } from '../inspector/inspector.component';
import { LegendPanelComponent } from '../legend/legend-panel.component';
import { MapPaneComponent } from '../map-pane/map-pane.component';
import { MapsPanelComponent } from '../maps/maps-panel.component';
import { PreferencesComponent } from '../preferences/preferences.component';
import { Problems } from '../problems/problems';
import { ProblemsPanelComponent } from '../problems/problems-panel.component';
import { StatusBarComponent } from '../status/status-bar.component';
import { SheetLibrary } from '../styles/sheet-library';
import { StylesPanelComponent } from '../styles/styles-panel.component';
import { Landing } from '../view/landing';
import { Selection } from '../view/selection';
import { ShareLink } from '../view/share-link';
import { Views } from '../view/views';
import { DockHandleComponent } from './dock-handle.component';
import { FileOpener } from './file-opener';
import { IconButtonComponent } from './icon-button.component';
import { MenuComponent } from './menu.component';
import { NoticeBarComponent } from './notice-bar.component';
import { QuestionComponent } from './question.component';
import { offerScripting } from './scripting';
import { Theme } from './theme';

@Component({
  selector: 'wb-app',
  imports: [
    DockHandleComponent,
    EditorPanelComponent,
    LegendPanelComponent,
    MenuComponent,
    NoticeBarComponent,
    PreferencesComponent,
    QuestionComponent,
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
  private readonly editor = inject(EditorState);
  protected readonly shareLink = inject(ShareLink);
  protected readonly problems = inject(Problems);
  protected readonly selection = inject(Selection);
  protected readonly views = inject(Views);

  protected readonly isSidebarOpen = signal(true);
  protected readonly sidebarWidth = signal(280);
  protected readonly inspectorWidth = signal(340);
  protected readonly editorWidth = signal(520);
  protected readonly isEditing = computed(
    () => this.library.get(this.editor.sheetId()) !== undefined,
  );
  protected readonly dialog = signal<'preferences' | undefined>(undefined);
  protected readonly problemsHeight = signal(170);
  protected readonly isDropTarget = signal(false);

  constructor() {
    inject(Theme);
    offerScripting();
    void inject(Landing).start();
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
