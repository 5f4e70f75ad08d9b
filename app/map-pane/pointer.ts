import type { Selection } from '../view/selection';
import type { Drivers } from './drivers';
import type { ViewDriver } from './view-driver';

/** A press that moves further than this is a drag. In pixels. */
const CLICK_SLACK = 4;
const HOVER_DELAY_MS = 40;

/** Hovering and clicking on the map. The listeners go with the canvas. */
export function followPointer(driver: ViewDriver, selection: Selection, drivers: Drivers): void {
  const { canvas, camera } = driver.scene;
  let pressed: PointerEvent | undefined;
  let latest: { x: number; y: number } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const hover = (): void => {
    timer = undefined;
    if (!canvas.isConnected) return;
    const features = latest ? driver.featuresAt(latest.x, latest.y) : [];
    selection.hovered.set(features);
    canvas.style.cursor = features.length > 0 ? 'pointer' : '';
    drivers.pointer.set(latest && camera.placeAt(latest.x, latest.y));
  };

  canvas.addEventListener('pointermove', (event) => {
    latest = event.buttons === 0 ? { x: event.offsetX, y: event.offsetY } : undefined;
    timer ??= setTimeout(hover, HOVER_DELAY_MS);
  });
  canvas.addEventListener('pointerleave', () => {
    latest = undefined;
    clearTimeout(timer);
    hover();
  });
  canvas.addEventListener('pointerdown', (event) => (pressed = event));
  canvas.addEventListener('pointerup', (event) => {
    const moved = pressed
      ? Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY)
      : Infinity;
    pressed = undefined;
    if (event.button !== 0 || moved > CLICK_SLACK) return;
    const how = event.ctrlKey || event.metaKey ? 'toggle' : 'replace';
    void selection.select(driver.featuresAt(event.offsetX, event.offsetY), how);
  });
}
