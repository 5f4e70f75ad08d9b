import { inject, Injectable } from '@angular/core';
import { Catalog } from '../data/catalog';
import { Landing } from '../view/landing';

/** Takes files from the file picker, and those dropped on the page. */
@Injectable({ providedIn: 'root' })
export class FileOpener {
  private readonly catalog = inject(Catalog);
  private readonly landing = inject(Landing);

  pick(accept: string): void {
    const input = Object.assign(document.createElement('input'), {
      type: 'file',
      multiple: true,
      accept,
    });
    input.addEventListener('change', () => void this.open([...(input.files ?? [])]));
    input.click();
  }

  async open(files: File[]): Promise<void> {
    const maps = (await Promise.all(files.map((file) => this.catalog.openFile(file)))).flat();
    if (maps.length > 0) this.landing.show(maps);
  }
}
