import type { Problem } from '../../../core/common/problem';
import { blend, toChannels } from '../../../core/style/color';
import type { ShieldLook } from '../../../core/style/shields';

export interface ArtEvents {
  changed(): void;
  failed(problem: Problem): void;
}

/** The images of shields. Each URL is loaded once. */
export class ShieldArt {
  loading = 0;
  private readonly images = new Map<string, HTMLImageElement | 'loading' | 'failed'>();

  constructor(private readonly events: ArtEvents) {}

  /** Those that could be loaded; undefined while any is on its way. */
  get(urls: readonly string[]): HTMLImageElement[] | undefined {
    for (const url of urls) if (!this.images.has(url)) void this.load(url);
    const found = urls.map((url) => this.images.get(url));
    return found.includes('loading') ? undefined : found.filter((it) => typeof it === 'object');
  }

  private async load(url: string): Promise<void> {
    this.images.set(url, 'loading');
    this.loading++;
    const image = Object.assign(new Image(), { crossOrigin: 'anonymous', src: url });
    const isLoaded = await image.decode().then(
      () => image.width * image.height > 0,
      () => false,
    );
    this.images.set(url, isLoaded ? image : 'failed');
    this.loading--;
    this.events.changed();
    if (isLoaded) return;
    this.events.failed({
      severity: 'warning',
      file: url.slice(0, 200),
      message: "This shield's image cannot be loaded.",
      mend: 'Its URL counts from the page; another origin must allow it through CORS.',
      cost: "The shield's shape stands in for it.",
    });
  }
}

/** Turns the greys of all that a canvas holds into two colours and what lies between. */
export function recolor(
  pen: OffscreenCanvasRenderingContext2D,
  { black, white }: NonNullable<ShieldLook['recolor']>,
): void {
  const pixels = pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height);
  const { data } = pixels;
  for (let at = 0; at < data.length; at += 4) {
    const lightness = (data[at] + data[at + 1] + data[at + 2]) / (3 * 255);
    const [red, green, blue, alpha] = toChannels(blend(black, white, lightness));
    data.set([red, green, blue, (data[at + 3] * alpha) / 255], at);
  }
  pen.putImageData(pixels, 0, 0);
}
