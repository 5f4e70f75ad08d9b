import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  ElementRef,
  inject,
  signal,
} from '@angular/core';
import { MapPaneComponent } from '../map-pane/map-pane.component';
import { Views } from '../view/views';
import { DockHandleComponent } from './dock-handle.component';

/** The one or two map panes: side by side, or one over the other as a swipe. */
@Component({
  selector: 'wb-panes',
  imports: [DockHandleComponent, MapPaneComponent],
  template: `
    @for (view of views.all(); track view) {
      <wb-map-pane [view]="view" [style]="frames()[$index]" />
    }
    @if (views.layout()) {
      <wb-dock-handle
        side="left"
        aria-label="Divider between the views"
        [style.left.%]="views.share() * 100"
        [least]="width() * 0.1"
        [most]="width() * 0.9"
        [size]="views.share() * width()"
        (sizeChange)="views.share.set($event / width())"
      />
    }
  `,
  styles: `
    :host {
      position: relative;
      flex: 1;
      min-height: 120px;
    }
    wb-map-pane {
      position: absolute;
      top: 0;
      bottom: 0;
    }
    wb-dock-handle {
      position: absolute;
      top: 0;
      bottom: 0;
      width: 4px;
      margin-left: -2px;
      background: var(--muted);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PanesComponent {
  protected readonly views = inject(Views);
  protected readonly width = signal(1);

  protected readonly frames = computed(() => {
    const share = this.views.share() * 100;
    const whole = { left: '0', right: '0' };
    if (this.views.layout() !== 'side')
      return [whole, { ...whole, 'clip-path': `inset(0 0 0 ${share}%)` }];
    return [
      { ...whole, right: `${100 - share}%` },
      { ...whole, left: `${share}%` },
    ];
  });

  constructor() {
    const observer = new ResizeObserver(([{ contentRect }]) => this.width.set(contentRect.width));
    observer.observe(inject<ElementRef<HTMLElement>>(ElementRef).nativeElement);
    inject(DestroyRef).onDestroy(() => observer.disconnect());
  }
}
