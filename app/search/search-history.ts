import { inject, Injectable, signal } from '@angular/core';
import { asList } from '../../core/common/collections';
import { SHELF } from '../storage/browser-shelf';

const MAX_ENTRIES = 30;

@Injectable({ providedIn: 'root' })
export class SearchHistory {
  private readonly shelf = inject(SHELF);

  /** The latest first. */
  readonly texts = signal(this.stored());

  add(text: string): void {
    this.texts.update((texts) =>
      [...new Set([text, ...this.stored(), ...texts])].slice(0, MAX_ENTRIES),
    );
    this.shelf.write('page', 'searches', { texts: this.texts() });
  }

  clear(): void {
    this.texts.set([]);
    this.shelf.write('page', 'searches', undefined);
  }

  private stored(): string[] {
    return this.shelf.read('page', 'searches', ({ texts }) => asList(texts).map(String)) ?? [];
  }
}
