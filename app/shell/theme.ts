import { computed, effect, Injectable, signal } from '@angular/core';

@Injectable({ providedIn: 'root' })
export class Theme {
  private readonly systemQuery = matchMedia('(prefers-color-scheme: dark)');
  private readonly isSystemDark = signal(this.systemQuery.matches);

  readonly current = computed(() => (this.isSystemDark() ? 'dark' : 'light'));

  constructor() {
    this.systemQuery.addEventListener('change', ({ matches }) => this.isSystemDark.set(matches));
    effect(() => document.documentElement.classList.toggle('dark', this.current() === 'dark'));
  }
}
