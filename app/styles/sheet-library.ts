import { effect, inject, Injectable, signal } from '@angular/core';
import { toProblem } from '../../core/common/problem';
import { decodeText } from '../../core/common/text';
import { fetchBytes, refuseWebPage } from '../../core/sources/http';
import { loadSheet } from '../../core/style/load-sheet';
import type { Sheet } from '../../core/style/sheet';
import type { StyleEntry } from '../config/config';
import { CONFIG } from '../config/load-config';
import { Problems } from '../problems/problems';
import type { ViewState } from '../view/view-state';
import { Workers } from '../workers/workers';

export interface LibrarySheet {
  id: string;
  text: string;
  /** Differs for every text that any sheet has had. */
  revision: number;
  summary: Sheet;
}

export function titleOf({ id, summary }: LibrarySheet): string {
  return summary.name ?? id;
}

export function isOnIn(view: ViewState, { id, summary }: LibrarySheet): boolean {
  return view.sheetSwitches()[id] ?? summary.startsOn;
}

/** The style sheets of the page. */
@Injectable({ providedIn: 'root' })
export class SheetLibrary {
  private readonly pool = inject(Workers).pool;
  private readonly problems = inject(Problems);
  private readonly config = inject(CONFIG).config;
  private revision = 0;

  readonly sheets = signal<readonly LibrarySheet[]>([]);

  constructor() {
    effect(() =>
      this.problems.set(
        'sheets',
        this.sheets().flatMap(({ summary }) => summary.problems),
      ),
    );
  }

  async load(): Promise<void> {
    const sheets = (
      await Promise.all(this.config.styles.map((entry) => this.fetchSheet(entry)))
    ).flat();
    this.pool.setSheets(sheets.map(({ id, text }) => ({ id, text })));
    this.sheets.set(sheets);
  }

  private async fetchSheet({ id, url }: StyleEntry): Promise<LibrarySheet[]> {
    try {
      const bytes = await fetchBytes(new URL(url));
      refuseWebPage(bytes, new URL(url));
      const text = decodeText(bytes);
      return [{ id, text, revision: ++this.revision, summary: loadSheet(text, id) }];
    } catch (error) {
      const mend = 'Check its entry in config.json.';
      this.problems.add({
        ...toProblem(error, { file: url }),
        mend,
        cost: `The sheet "${id}" is missing.`,
      });
      return [];
    }
  }
}
