import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  output,
  signal,
} from '@angular/core';
import { FormsModule } from '@angular/forms';
import { InputText } from 'primeng/inputtext';
import { SelectButton } from 'primeng/selectbutton';
import { Favourites } from '../cards/favourites';
import { SearchHistory } from '../search/search-history';
import { ModalComponent } from '../shell/modal.component';
import { SHELF } from '../storage/browser-shelf';
import { isEdited } from '../styles/library-sheet';
import { SheetActions } from '../styles/sheet-actions';
import { SheetLibrary } from '../styles/sheet-library';
import { SheetSettings } from '../styles/sheet-settings';
import { SheetStartup } from '../styles/sheet-startup';
import { Preferences, THEMES, TILE_BUDGET } from './preferences';

@Component({
  selector: 'wb-preferences',
  imports: [FormsModule, InputText, ModalComponent, SelectButton],
  templateUrl: './preferences.component.html',
  styles: 'h3 { margin: 1rem 0 0.3rem } .row { min-height: 2.5rem } input { width: 7rem }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PreferencesComponent {
  readonly closed = output();

  private readonly library = inject(SheetLibrary);
  private readonly actions = inject(SheetActions);
  private readonly settings = inject(SheetSettings);
  private readonly history = inject(SearchHistory);
  private readonly favourites = inject(Favourites);
  private readonly shelf = inject(SHELF);
  private readonly clearCount = signal(0);
  protected readonly startup = inject(SheetStartup);
  protected readonly preferences = inject(Preferences);
  protected readonly themes = THEMES.map((value) => ({
    value,
    label: value[0].toUpperCase() + value.slice(1),
  }));
  protected readonly budget = TILE_BUDGET;

  protected readonly kinds = computed(() => {
    this.clearCount();
    const { actions, settings, shelf } = this;
    const own = this.library
      .sheets()
      .filter(({ shipped, isShared }) => shipped === undefined && !isShared);
    const edited = this.library.sheets().filter(isEdited);
    const states = shelf.names('state').map((id) => settings.stored(id));
    const hasOptions = ({ options = {} }): boolean => Object.keys(options).length > 0;
    return [
      {
        name: 'Your own sheets',
        count: own.length,
        clear: () => actions.remove(own, 'Your own sheets are deleted.'),
      },
      {
        name: 'Edits of bundled sheets',
        count: edited.length,
        clear: () => actions.remove(edited, 'The bundled sheets are reset.'),
      },
      {
        name: 'On and off states',
        count: states.filter(({ isOn }) => isOn !== undefined).length,
        clear: () => settings.forgetAll('isOn'),
      },
      {
        name: 'Option values',
        count: states.filter(hasOptions).length,
        clear: () => settings.forgetAll('options'),
      },
      {
        name: 'Search history',
        count: this.history.texts().length,
        clear: () => this.history.clear(),
      },
      {
        name: 'Favourites',
        count: this.favourites.keys().size,
        clear: () => this.favourites.clear(),
      },
      {
        name: 'Damaged entries',
        count: shelf.damaged.length,
        clear: () => shelf.clearDamaged(),
        isExportable: true,
      },
    ];
  });

  protected clear(kind: { clear(): void }): void {
    kind.clear();
    this.clearCount.update((count) => count + 1);
  }
}
