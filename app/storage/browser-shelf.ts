import { InjectionToken } from '@angular/core';
import { Shelf } from './shelf';

export const SHELF = new InjectionToken('localStorage', {
  factory: () => new Shelf(() => localStorage),
});
