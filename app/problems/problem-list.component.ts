import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { placeOf, type Problem } from '../../core/common/problem';
import { EditorState } from '../editor/editor-state';
import { SheetLibrary } from '../styles/sheet-library';

@Component({
  selector: 'wb-problem-list',
  templateUrl: './problem-list.component.html',
  styleUrl: './problem-list.component.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProblemListComponent {
  readonly label = input.required<string>();
  readonly problems = input.required<readonly (Problem & { count?: number })[]>();

  protected readonly library = inject(SheetLibrary);
  protected readonly editor = inject(EditorState);
  protected readonly placeOf = placeOf;
}
