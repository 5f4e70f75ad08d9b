import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  type ElementRef,
  inject,
  Injector,
  input,
  runInInjectionContext,
  signal,
  viewChild,
} from '@angular/core';
import { FormsModule } from '@angular/forms';
import { SelectButton } from 'primeng/selectbutton';
import { messageOf, toProblem } from '../../core/common/problem';
import { CONFIG } from '../config/load-config';
import { Catalog } from '../data/catalog';
import { Problems } from '../problems/problems';
import type { MapScene } from '../render/map-scene';
import { Landing } from '../view/landing';
import { Selection } from '../view/selection';
import type { ViewState } from '../view/view-state';
import { Drivers } from './drivers';
import { followPointer } from './pointer';
import { ViewDriver } from './view-driver';

@Component({
  selector: 'wb-map-pane',
  imports: [FormsModule, SelectButton],
  templateUrl: './map-pane.component.html',
  styleUrl: './map-pane.component.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MapPaneComponent {
  readonly view = input.required<ViewState>();

  private readonly container = viewChild.required<ElementRef<HTMLElement>>('scene');
  private readonly injector = inject(Injector);
  private readonly destroyRef = inject(DestroyRef);
  private readonly config = inject(CONFIG).config;
  private readonly catalog = inject(Catalog);
  private readonly landing = inject(Landing);
  private readonly problems = inject(Problems);
  private readonly selection = inject(Selection);
  private readonly drivers = inject(Drivers);

  protected readonly modes = [
    { label: '3D', value: '3d' },
    { label: '2D', value: '2d' },
  ];
  protected readonly driver = signal<ViewDriver | undefined>(undefined);
  protected readonly failure = signal<string | undefined>(undefined);

  protected readonly credits = computed(() => {
    const layers = this.view().layers();
    const shown = this.catalog
      .maps()
      .filter((map) => map.layers.some(({ key }) => layers.has(key)));
    const credits = [...shown.map(({ credit }) => credit), this.config.terrain?.credit];
    return [...new Set(credits)].filter((credit) => credit).join(' · ');
  });

  /** Why the map is empty or incomplete, and what to do about it. */
  protected readonly hint = computed(() => {
    const driver = this.driver();
    if (!driver || !this.landing.hasStarted()) return undefined;
    const plans = driver.layerPlans();
    const { total, isCutShort } = driver.progress();
    if (plans.length === 0)
      return this.catalog.layers().length > 0 ? 'No layer is on. Tick one under Maps.' : undefined;
    if (plans.every(({ sheets }) => sheets.length === 0))
      return 'No active sheet styles these layers. Tick one under Styles.';
    if (total === 0)
      return 'There is no data in view. Use the target button beside a map to go there.';
    if (!isCutShort) return undefined;
    const isUncharted = plans.every(({ layer }) => layer.info.coverage.length === 0);
    return isUncharted
      ? 'The server does not say where its data lies. Zoom in on it: only the nearest tiles are loaded.'
      : 'Only the nearest tiles are loaded. Zoom in to see all that is in view.';
  });

  constructor() {
    afterNextRender(() => {
      this.start().catch((error: unknown) => this.failure.set(messageOf(error)));
    });
  }

  private async start(): Promise<void> {
    const { MapScene } = await import('../render/map-scene');
    if (this.destroyRef.destroyed) return;
    const scene = new MapScene(this.container().nativeElement, {
      cameraMoved: () => this.driver()?.cameraMoved(),
      problem: (problem) => this.problems.add(problem),
    });
    await this.addTerrain(scene);

    const driver = runInInjectionContext(this.injector, () => new ViewDriver(this.view(), scene));
    followPointer(driver, this.selection, this.drivers);
    driver.cameraMoved();
    this.driver.set(driver);
    this.drivers.all.update((all) => [...all, driver]);
    this.destroyRef.onDestroy(() =>
      this.drivers.all.update((all) => all.filter((it) => it !== driver)),
    );
  }

  private async addTerrain(scene: MapScene): Promise<void> {
    try {
      if (this.config.terrain) await scene.useTerrain(this.config.terrain);
    } catch (error) {
      this.problems.add(toProblem(error));
    }
  }
}
