import { inject, Injectable } from '@angular/core';
import type { OptionValue } from '../../core/style/sheet';
import { SHELF } from '../storage/browser-shelf';
import { readStoredState, type StoredState } from '../storage/entries';
import { withOptions } from '../view/view-state';
import { Views } from '../view/views';

/**
 * Whether sheets are on, and their option values. What the user sets in the first view is stored.
 * What a URL sets is not, so that a link never changes its recipient's settings.
 */
@Injectable({ providedIn: 'root' })
export class SheetSettings {
  private readonly shelf = inject(SHELF);
  private readonly views = inject(Views);

  restore(): void {
    for (const id of this.shelf.names('state')) this.apply(id, this.stored(id));
  }

  stored(id: string): StoredState {
    return this.shelf.read('state', id, readStoredState) ?? {};
  }

  /** Replaces all that is known of a sheet, in all views. */
  put(id: string, state: StoredState | undefined): void {
    this.shelf.write('state', id, state);
    this.apply(id, state ?? {});
  }

  switchSheet(id: string, isOn: boolean): void {
    this.views.active().switchSheet(id, isOn);
    this.store(id, { isOn });
  }

  setOptions(id: string, layerKey: string, values: Record<string, OptionValue>): void {
    this.views
      .active()
      .options.update((all) => ({ ...all, [id]: withOptions(all[id], layerKey, values) }));
    this.store(id, { options: withOptions(this.stored(id).options, layerKey, values) });
  }

  forgetAll(part: keyof StoredState): void {
    for (const id of this.shelf.names('state'))
      this.shelf.write('state', id, { ...this.stored(id), [part]: undefined });
    for (const view of this.views.all())
      (part === 'isOn' ? view.sheetSwitches : view.options).set({});
  }

  private store(id: string, change: StoredState): void {
    if (this.views.activeIndex() === 0)
      this.shelf.write('state', id, { ...this.stored(id), ...change });
  }

  private apply(id: string, { isOn, options }: StoredState): void {
    for (const view of this.views.all()) {
      view.switchSheet(id, isOn);
      view.options.update((all) => ({ ...all, [id]: options }));
    }
  }
}
