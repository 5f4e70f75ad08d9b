import { computed, Injectable, signal } from '@angular/core';
import { ViewState } from './view-state';

@Injectable({ providedIn: 'root' })
export class Views {
  readonly all = signal<readonly ViewState[]>([new ViewState()]);
  readonly activeIndex = signal(0);
  /** The view that the panels act on. */
  readonly active = computed(() => this.all().at(this.activeIndex()) ?? this.all()[0]);
}
