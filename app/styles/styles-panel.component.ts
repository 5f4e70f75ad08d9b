import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Checkbox } from 'primeng/checkbox';
import { groupBy } from '../../core/common/collections';
import { Drivers } from '../map-pane/drivers';
import { Problems } from '../problems/problems';
import { SectionComponent } from '../shell/section.component';
import { Views } from '../view/views';
import { isOnIn, SheetLibrary, titleOf } from './sheet-library';
import { SheetOptionsComponent } from './sheet-options.component';

@Component({
  selector: 'wb-styles-panel',
  imports: [Checkbox, FormsModule, SectionComponent, SheetOptionsComponent],
  templateUrl: './styles-panel.component.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class StylesPanelComponent {
  private readonly library = inject(SheetLibrary);
  private readonly drivers = inject(Drivers);
  protected readonly problems = inject(Problems);
  protected readonly view = inject(Views).active;

  /** A `/` in a sheet's name groups it. */
  protected readonly groups = computed(() => {
    const plans = this.drivers.active()?.layerPlans() ?? [];
    const running = new Set(plans.flatMap(({ sheets }) => sheets.map(({ id }) => id)));
    const rows = this.library.sheets().map((sheet, index) => {
      const path = titleOf(sheet).split('/');
      return {
        sheet,
        inputId: `sheet-${index}`,
        label: path.pop(),
        group: path.join(' / '),
        isOn: isOnIn(this.view(), sheet),
        isRunning: running.has(sheet.id),
        problemCount: this.problems.all().filter(({ file }) => file === sheet.id).length,
      };
    });
    const groups = [...groupBy(rows, ({ group }) => group)].map(([name, members]) => ({
      name,
      members,
    }));
    return groups.sort((a, b) => Number(a.name !== '') - Number(b.name !== ''));
  });
}
