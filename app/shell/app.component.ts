import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { DocumentPanelComponent } from '../editor/document-panel.component';
import { EditorPanelComponent } from '../editor/editor-panel.component';
import { EditorState } from '../editor/editor-state';
import { InspectorComponent } from '../inspector/inspector.component';
import { LegendPanelComponent } from '../legend/legend-panel.component';
import { MapsPanelComponent } from '../maps/maps-panel.component';
import { PreferencesComponent } from '../preferences/preferences.component';
import { Problems } from '../problems/problems';
import { ProblemsPanelComponent } from '../problems/problems-panel.component';
import { SearchBoxComponent } from '../search/search-box.component';
import { SearchResultsComponent } from '../search/search-results.component';
import { SearchRun } from '../search/search-run';
import { SelectedData } from '../selection/selected-data';
import { SelectionTableComponent } from '../selection/selection-table.component';
import { SizesPanelComponent } from '../sizes/sizes-panel.component';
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
import { Menus } from './menus';
import { NoticeBarComponent } from './notice-bar.component';
import { PanesComponent } from './panes.component';
import { QuestionComponent } from './question.component';
import { offerScripting } from './scripting';
import { ShortcutsComponent } from './shortcuts.component';
import { Theme } from './theme';

@Component({
  selector: 'wb-app',
  imports: [
    SizesPanelComponent,
    DockHandleComponent,
    EditorPanelComponent,
    LegendPanelComponent,
    MenuComponent,
    NoticeBarComponent,
    PreferencesComponent,
    QuestionComponent,
    IconButtonComponent,
    InspectorComponent,
    DocumentPanelComponent,
    PanesComponent,
    SearchBoxComponent,
    SearchResultsComponent,
    SelectionTableComponent,
    ShortcutsComponent,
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
    '(document:keydown)': 'onKey($event)',
  },
})
export class AppComponent {
  private readonly opener = inject(FileOpener);
  private readonly library = inject(SheetLibrary);
  private readonly menus = inject(Menus);
  private readonly selectedData = inject(SelectedData);
  protected readonly editor = inject(EditorState);
  protected readonly search = inject(SearchRun);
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
  protected readonly dialog = signal<'preferences' | 'shortcuts' | undefined>(undefined);
  protected readonly bottomHeight = signal(200);
  protected readonly resultsHeight = signal(300);
  protected readonly showsTable = computed(
    () => this.selection.features().length > 1 && this.selectedData.wantsTable(),
  );
  protected readonly isDropTarget = signal(false);

  constructor() {
    inject(Theme);
    offerScripting();
    void inject(Landing).start();
  }

  protected openSplitMenu(event: Event): void {
    const { views } = this;
    const layouts = [
      { label: 'One view', layout: undefined },
      { label: 'Two views side by side', layout: 'side' },
      { label: 'Two views as a swipe', layout: 'swipe' },
    ] as const;
    const entries = layouts
      .filter(({ layout }) => layout !== views.layout())
      .map(({ label, layout }) => ({ label, run: () => views.setLayout(layout) }));
    const sync = {
      label: views.wantsSync() ? 'Free the cameras' : 'Join the cameras',
      run: () => views.wantsSync.update((it) => !it),
    };
    this.menus.open(event, views.layout() === 'side' ? [...entries, sync] : entries);
  }

  protected onKey({ key, target }: KeyboardEvent): void {
    const isTyping =
      target instanceof Element &&
      target.closest('input:not([type=checkbox]), textarea, .monaco-editor');
    if (key === '?' && !isTyping) this.dialog.set('shortcuts');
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
