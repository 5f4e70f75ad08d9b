import { effect, inject, Injectable, signal, untracked } from '@angular/core';
import { type Bounds, centreOf, padded, union } from '../../core/tiles/bounds';
import { tileSize } from '../../core/tiles/tile-id';
import { Catalog, type CatalogMap } from '../data/catalog';
import type { Layer } from '../data/layer';
import { LOOKING_DOWN } from '../render/camera-pose';
import { SheetLibrary } from '../styles/sheet-library';
import { USUAL_LEVEL } from './tile-choice';
import type { Destination } from './view-state';
import { Views } from './views';

/** A jump shows this many tiles across at most, so that the budget can fill the view. */
const MAX_TILES_ACROSS = 10;
const DEMO_POSE = { lon: 24.9492, lat: 60.1618, alt: 720, heading: -0.3, pitch: -0.72, roll: 0 };

/** Where to look to see these layers; undefined if they do not tell. */
export function areaOf(layers: readonly Layer[]): Bounds | undefined {
  const areas = layers.flatMap(({ info }) => info.coverage);
  const all = union(areas);
  if (!all || layers.some(({ info }) => 'listed' in info.tiling)) return all;

  const reach =
    (tileSize(Math.min(...layers.map(({ info }) => info.levels.at(0) ?? USUAL_LEVEL))) *
      MAX_TILES_ACROSS) /
    2;
  if (Math.max(all.east - all.west, all.north - all.south) <= 2 * reach) return all;
  // The middle of scattered coverage may be empty, so go to the covered part nearest to it.
  const middle = centreOf(all);
  const distance = ({ lon, lat }: typeof middle): number =>
    Math.hypot(lon - middle.lon, lat - middle.lat);
  const { lon, lat } = areas
    .map(centreOf)
    .reduce((best, it) => (distance(it) < distance(best) ? it : best));
  return padded({ west: lon, east: lon, south: lat, north: lat }, reach / 2);
}

function poseInUrl(): Destination | undefined {
  const query = new URLSearchParams(location.search);
  const read = (name: string, fallback = NaN): number =>
    query.has(name) ? Number(query.get(name)) : fallback;
  const pose = {
    lon: read('lon'),
    lat: read('lat'),
    alt: read('alt', 2000),
    heading: read('heading', LOOKING_DOWN.heading),
    pitch: read('pitch', LOOKING_DOWN.pitch),
    roll: read('roll', LOOKING_DOWN.roll),
  };
  return Object.values(pose).every(Number.isFinite) && Math.abs(pose.lat) <= 90
    ? { pose }
    : undefined;
}

/** Makes a visit start on data: the server's first map, else the configured files, else the demo. */
@Injectable({ providedIn: 'root' })
export class Landing {
  private readonly catalog = inject(Catalog);
  private readonly views = inject(Views);
  private readonly library = inject(SheetLibrary);
  private readonly isWaitingForServer = signal(false);
  private asked = poseInUrl();

  readonly hasStarted = signal(false);

  constructor() {
    effect(() => {
      const map = this.catalog.maps().find(({ layers }) => layers.length > 0);
      if (map && this.isWaitingForServer()) untracked(() => this.show([map]));
    });
  }

  async start(): Promise<void> {
    await Promise.all([this.catalog.open(), this.library.load()]);
    const maps = this.catalog.maps().filter(({ layers }) => layers.length > 0);
    const files = maps.filter(({ source }) => source.kind === 'file');
    const onServer = maps.filter(({ source }) => source.kind === 'mapget');
    const first = onServer.find(({ layers }) => areaOf(layers)) ?? onServer.at(0);
    if (maps.length > 0)
      this.show(first ? [first, ...files] : files, first && areaOf(first.layers));
    else if (this.catalog.server()) this.isWaitingForServer.set(true);
    else if (this.catalog.offersDemo()) await this.showDemo();
    this.hasStarted.set(true);
  }

  async showDemo(): Promise<void> {
    this.isWaitingForServer.set(false);
    this.asked ??= { pose: DEMO_POSE };
    this.show(await this.catalog.openDemo());
  }

  /** Switches the maps on and goes there. */
  show(maps: CatalogMap[], area?: Bounds): void {
    const view = this.views.active();
    const layers = maps.flatMap((map) => map.layers);
    const bounds = area ?? areaOf(layers);
    view.showLayers(
      layers.map(({ key }) => key),
      true,
    );
    view.destination.set(this.asked ?? (bounds && { bounds }));
    this.asked = undefined;
    this.isWaitingForServer.set(false);
  }
}
