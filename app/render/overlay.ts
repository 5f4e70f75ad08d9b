import type { Screen } from '../../core/tiles/screen';

/** A 2D canvas above the scene that lets the pointer through. */
export class Overlay {
  private readonly canvas = document.createElement('canvas');
  readonly pen = this.canvas.getContext('2d');

  constructor(container: HTMLElement) {
    this.canvas.style.cssText =
      'position:absolute;inset:0;width:100%;height:100%;pointer-events:none';
    container.append(this.canvas);
  }

  /** Empties it, at the screen's present size and resolution. */
  clear(screen: Screen): void {
    const { canvas, pen } = this;
    const width = Math.round(screen.width * devicePixelRatio);
    const height = Math.round(screen.height * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    pen?.resetTransform();
    pen?.clearRect(0, 0, width, height);
  }
}
