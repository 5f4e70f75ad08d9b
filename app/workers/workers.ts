import { Injectable } from '@angular/core';
import { WorkerPool } from './worker-pool';

@Injectable({ providedIn: 'root' })
export class Workers {
  readonly pool = new WorkerPool(
    () => new Worker(new URL('./tile.worker', import.meta.url), { type: 'module' }),
  );
}
