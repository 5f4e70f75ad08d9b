import { Injectable, signal } from '@angular/core';

/** What the editor shows. It is apart from the editor, which is loaded on first use. */
@Injectable({ providedIn: 'root' })
export class EditorState {
  readonly sheetId = signal<string | undefined>(undefined);
  readonly isComparing = signal(false);
  /** Where the cursor is to go. */
  readonly place = signal<{ line: number; column: number } | undefined>(undefined);

  open(id: string, line?: number, column = 1): void {
    this.sheetId.set(id);
    this.isComparing.set(false);
    this.place.set(line === undefined ? undefined : { line, column });
  }

  compare(id: string): void {
    this.open(id);
    this.isComparing.set(true);
  }

  close(): void {
    this.sheetId.set(undefined);
  }
}
