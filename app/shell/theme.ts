import { computed, effect, inject, Injectable, signal } from '@angular/core';
import { Preferences } from '../preferences/preferences';

@Injectable({ providedIn: 'root' })
export class Theme {
  private readonly preferences = inject(Preferences);
  private readonly systemQuery = matchMedia('(prefers-color-scheme: dark)');
  private readonly isSystemDark = signal(this.systemQuery.matches);

  readonly current = computed(() => {
    const { theme } = this.preferences.values();
    if (theme !== 'system') return theme;
    return this.isSystemDark() ? 'dark' : 'light';
  });

  constructor() {
    this.systemQuery.addEventListener('change', ({ matches }) => this.isSystemDark.set(matches));
    effect(() => document.documentElement.classList.toggle('dark', this.current() === 'dark'));
  }
}
