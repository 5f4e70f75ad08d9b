import { RunawayError } from '../simfil/budget';
import { Pattern } from '../simfil/pattern';
import type { SheetSummary } from './sheet';

function allows(pattern: string | undefined, name: string): boolean {
  try {
    return pattern === undefined || new Pattern(pattern).matches(name);
  } catch (error) {
    if (error instanceof RunawayError) return false;
    throw error;
  }
}

/** Those of the active sheets that run on a layer. */
export function sheetsForLayer<T extends { summary: SheetSummary }>(
  active: readonly T[],
  { mapId, layerId }: { mapId: string; layerId: string },
): T[] {
  const fitting = active.filter(
    ({ summary }) => allows(summary.map, mapId) && allows(summary.layer, layerId),
  );
  const isClaimed = fitting.some(
    ({ summary }) => !summary.isFallback && (summary.map ?? summary.layer) !== undefined,
  );
  return isClaimed ? fitting.filter(({ summary }) => !summary.isFallback) : fitting;
}

/** For stored tiles. A name that they do not give is empty, and may be anything once they are served. */
export function mayApply(
  { map, layer }: SheetSummary,
  { mapId, layerId }: { mapId: string; layerId: string },
): boolean {
  return (mapId === '' || allows(map, mapId)) && (layerId === '' || allows(layer, layerId));
}
