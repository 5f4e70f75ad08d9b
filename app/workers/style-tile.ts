import { PictureBuilder } from '../../core/batch/picture-builder';
import type { MergedPoints } from '../../core/draw/draw';
import { drawTile, type Pass } from '../../core/draw/engine';
import { drawVisibleHighlight } from '../../core/draw/highlight';
import { ProblemLog } from '../../core/draw/problem-log';
import type { FeatureInTile } from '../../core/draw/run';
import { listCellMembers } from '../../core/draw/shared-cells';
import { Document } from '../../core/simfil/document';
import type { Sheet } from '../../core/style/sheet';
import { Tile } from '../../core/tiles/tile';
import type { Neighbour, OutsideTarget, StyleRequest, StyleResult } from './contract';

function indexNeighbours(neighbours: Neighbour[]): Map<string, FeatureInTile> {
  const index = new Map<string, FeatureInTile>();
  for (const { excerpt, targets } of neighbours) {
    const tile = new Tile(excerpt.name, new Document(excerpt.data));
    for (const { mapId, id, featureId } of targets) {
      const feature = tile.find(featureId);
      if (feature !== undefined) index.set(`${mapId}\n${id}`, { tile, feature });
    }
  }
  return index;
}

/** One tile's way from features to batches, under all sheets of a view. */
export function styleTile(
  tile: Tile,
  sheets: ReadonlyMap<string, Sheet>,
  request: StyleRequest,
): StyleResult {
  const { mode, targets, sharedCells } = request;
  const log = new ProblemLog();
  const neighbours = indexNeighbours(request.neighbours);
  const outsideTargets = new Map<string, OutsideTarget>();
  const findOutside = (id: string, mapId: string): FeatureInTile | undefined => {
    outsideTargets.set(`${mapId}\n${id}`, { mapId, id });
    return neighbours.get(`${mapId}\n${id}`);
  };
  const passes = request.sheets.flatMap(({ id, options, lod }): Pass[] => {
    const sheet = sheets.get(id);
    return sheet ? [{ sheet, tile, options, lod, sharedCells, findOutside, log }] : [];
  });

  const builder = new PictureBuilder(request.space);
  const sinkFor = (index: number) =>
    builder.sinkFor({ sheet: (passes.at(index) ?? passes[0]).sheet, index });
  let merged: MergedPoints[];
  if (mode === 'none') merged = passes.flatMap((pass, index) => drawTile(pass, sinkFor(index)));
  else
    merged = drawVisibleHighlight(
      passes.map((pass) => ({ ...pass, mode, targets })),
      sinkFor,
    );

  return {
    picture: builder.finish(request.knownShapes),
    cells: listCellMembers(tile, merged),
    outsideTargets: [...outsideTargets.values()],
    problems: log.problems,
  };
}
