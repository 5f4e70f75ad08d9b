import { Injectable, signal } from '@angular/core';

export interface MenuEntry {
  label: string;
  run(): void;
  /** Called when the pointer or the focus is on it. */
  preview?(): void;
}

/** The page's one pop-up menu. */
@Injectable({ providedIn: 'root' })
export class Menus {
  readonly request = signal<
    { anchor: Element | { x: number; y: number }; entries: MenuEntry[] } | undefined
  >(undefined);

  /** Opens it at the element whose event this is. */
  open(event: Event, entries: MenuEntry[]): void {
    if (event.currentTarget instanceof Element)
      this.request.set({ anchor: event.currentTarget, entries });
  }
}
