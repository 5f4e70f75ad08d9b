import type { Label } from '../../../core/batch/batch';
import { boxesOf, layOut, poseOf, type TextBlock } from '../../../core/batch/label-layout';
import { type Candidate, LabelPlacer } from '../../../core/batch/label-placer';
import type { Screen } from '../../../core/tiles/screen';
import { Overlay } from '../overlay';
import type { Hit, PictureSite } from '../picture-site';
import { paintLabel } from './paint-label';

/** While the camera moves, labels follow it in each frame but are chosen anew only this often. */
const PLACEMENT_INTERVAL_MS = 150;

interface Shown extends Candidate {
  site: PictureSite;
}

/** Draws a view's labels on a canvas above the scene, so that they show through everything. */
export class LabelLayer {
  private readonly overlay: Overlay;
  private readonly labelsBySite = new Map<PictureSite, Label[]>();
  private readonly blocks = new WeakMap<Label, TextBlock>();
  private readonly placer = new LabelPlacer((label) => this.blockOf(label));
  private placed: Shown[] = [];
  private painted: Shown[] = [];
  private nextPlacement = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    container: HTMLElement,
    private readonly screen: () => Screen,
  ) {
    this.overlay = new Overlay(container);
  }

  get isSettled(): boolean {
    return this.timer === undefined;
  }

  get shownLabels(): { text: string; x: number; y: number }[] {
    return this.painted.map(({ label: { text }, pose: { x, y } }) => ({ text, x, y }));
  }

  set(site: PictureSite, labels: Label[]): void {
    if (labels.length === 0 && !this.labelsBySite.has(site)) return;
    // The same labels in their new look take over at once; the next placement sorts out the rest.
    const byKey = new Map(labels.map((label) => [label.key, label]));
    this.placed = this.placed.flatMap((shown) => {
      const label = shown.site === site ? byKey.get(shown.label.key) : shown.label;
      return label ? [{ ...shown, label }] : [];
    });
    if (labels.length > 0) this.labelsBySite.set(site, labels);
    else this.labelsBySite.delete(site);
  }

  render(): void {
    const screen = this.screen();
    const now = performance.now();
    clearTimeout(this.timer);
    this.timer = undefined;
    if (now >= this.nextPlacement || this.labelsBySite.size === 0) {
      this.placed = this.placer.place(this.candidates(screen));
      // With very many labels, placing them must still leave most of the time to the frames.
      this.nextPlacement = now + Math.max(PLACEMENT_INTERVAL_MS, 5 * (performance.now() - now));
    } else {
      this.timer = setTimeout(() => this.render(), this.nextPlacement - now + 1);
    }
    this.paint(screen);
  }

  hitAt(x: number, y: number): Hit | undefined {
    const found = this.painted.findLast(
      ({ label, pose, isHighlight }) =>
        label.feature >= 0 &&
        !isHighlight &&
        boxesOf(this.blockOf(label), pose).some(
          (box) => x >= box.minX && x <= box.maxX && y >= box.minY && y <= box.maxY,
        ),
    );
    return found && { site: found.site, feature: found.label.feature, cell: found.label.cell };
  }

  destroy(): void {
    clearTimeout(this.timer);
  }

  private candidates(screen: Screen): Shown[] {
    const candidates: Shown[] = [];
    for (const [site, labels] of this.labelsBySite) {
      const tileCount = site.tileCount();
      for (const label of labels) {
        const pose = poseOf(label, screen, tileCount);
        if (pose) candidates.push({ site, label, pose, isHighlight: site.mode !== 'none' });
      }
    }
    return candidates;
  }

  private paint(screen: Screen): void {
    const { pen } = this.overlay;
    if (!pen || (this.placed.length === 0 && this.painted.length === 0)) return;
    this.overlay.clear(screen);

    this.painted = this.placed.flatMap((shown) => {
      const pose = poseOf(shown.label, screen, shown.site.tileCount());
      return pose ? [{ ...shown, pose }] : [];
    });
    for (const { label, pose } of this.painted) {
      paintLabel(pen, label.look, this.blockOf(label), pose, devicePixelRatio);
    }
  }

  private blockOf(label: Label): TextBlock {
    let block = this.blocks.get(label);
    if (!block) {
      const { pen } = this.overlay;
      if (pen) pen.font = label.look.font;
      block = layOut(label.text, label.look, (text) => pen?.measureText(text).width ?? 0);
      this.blocks.set(label, block);
    }
    return block;
  }
}
