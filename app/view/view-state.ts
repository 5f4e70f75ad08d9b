import { signal } from '@angular/core';
import type { OptionValue, OptionValues } from '../../core/style/sheet';
import type { Bounds } from '../../core/tiles/bounds';
import type { ViewMode } from '../../core/tiles/earth';
import { type CameraPose, WHOLE_EARTH } from '../render/camera-pose';

/** Stands for the layer in option values that hold for all layers. */
export const ALL_LAYERS = '*';

/** By sheet id, then by layer key or `ALL_LAYERS`. */
export type OptionSettings = Readonly<
  Record<string, Readonly<Record<string, OptionValues | undefined>> | undefined>
>;

/** Where the camera is to go. */
export type Destination = { pose: CameraPose } | { bounds: Bounds; top?: number };

/** What the user has chosen for one camera. Views share tiles and the texts of sheets, nothing else. */
export class ViewState {
  readonly mode = signal<ViewMode>('3d');
  /** The layers that are on, each with the levels chosen by hand; none means automatic. */
  readonly layers = signal<ReadonlyMap<string, readonly number[]>>(new Map());
  /** A sheet that is not listed follows its own `default`. */
  readonly sheetSwitches = signal<Readonly<Record<string, boolean | undefined>>>({});
  readonly options = signal<OptionSettings>({});
  /** Where the camera is. To move it, set `destination`. */
  readonly pose = signal(WHOLE_EARTH);
  readonly destination = signal<Destination | undefined>(undefined);

  showLayers(keys: readonly string[], isOn: boolean): void {
    const layers = new Map(this.layers());
    for (const key of keys) {
      if (isOn) layers.set(key, layers.get(key) ?? []);
      else layers.delete(key);
    }
    this.layers.set(layers);
  }

  setLevels(key: string, levels: readonly number[]): void {
    this.layers.update((layers) => new Map(layers).set(key, levels));
  }

  switchSheet(id: string, isOn: boolean): void {
    this.sheetSwitches.update((switches) => ({ ...switches, [id]: isOn }));
  }

  optionsFor(sheetId: string, layerKey: string): OptionValues {
    const byLayer = this.options()[sheetId];
    return { ...byLayer?.[ALL_LAYERS], ...byLayer?.[layerKey] };
  }

  /** Setting an option for all layers takes back what single layers had. */
  setOptions(sheetId: string, layerKey: string, values: Record<string, OptionValue>): void {
    const kept = Object.entries(this.options()[sheetId] ?? {}).map(
      ([key, own = {}]): [string, OptionValues] => {
        const entries = Object.entries(own).filter(
          ([id]) => layerKey !== ALL_LAYERS || !(id in values),
        );
        return [key, Object.fromEntries(entries)];
      },
    );
    const byLayer = new Map(kept);
    byLayer.set(layerKey, { ...byLayer.get(layerKey), ...values });
    this.options.update((options) => ({ ...options, [sheetId]: Object.fromEntries(byLayer) }));
  }
}
