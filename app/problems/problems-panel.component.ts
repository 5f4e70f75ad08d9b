import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { placeOf } from '../../core/common/problem';
import { IconButtonComponent } from '../shell/icon-button.component';
import { Problems } from './problems';

@Component({
  selector: 'wb-problems-panel',
  imports: [IconButtonComponent],
  templateUrl: './problems-panel.component.html',
  styleUrl: './problems-panel.component.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProblemsPanelComponent {
  protected readonly problems = inject(Problems);
  protected readonly placeOf = placeOf;
}
