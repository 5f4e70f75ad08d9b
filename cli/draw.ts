import { Command, Option } from 'commander';
import type { Problem } from '../core/common/problem';
import { didYouMean } from '../core/common/suggest';
import { describeDraw, type DrawRecord } from '../core/draw/describe';
import { drawTiles } from '../core/draw/draw-tiles';
import { ProblemLog } from '../core/draw/problem-log';
import { findTarget } from '../core/draw/target';
import { type Channels, fromChannels, toCss } from '../core/style/color';
import type { Mode } from '../core/style/rule';
import { MAX_LOD } from '../core/style/sheet';
import { collect, wholeNumber } from './arguments';
import { print, printable, readSheet, readTiles, report } from './io';
import { optionFlag, readOptionValues } from './sheet-options';

interface DrawFlags {
  json?: boolean;
  option?: string[];
  mode: Mode;
  feature?: string[];
  neighbour?: string[];
  lod: number;
}

function describe({ kind, feature, color, positions, line, ...more }: DrawRecord): string {
  const details = Object.entries(more)
    .filter(([name, value]) => value !== undefined && name !== 'holes')
    .map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  const vertices = positions.length > 1 ? [`vertices=${positions.length}`] : [];
  const css = toCss(fromChannels(color as Channels));
  return [
    feature ?? '-',
    `rule at line ${line}`,
    kind,
    [css, ...details, ...vertices].join(' '),
  ].join('\t');
}

function draw(sheetFile: string, tileFiles: string[], flags: DrawFlags): void {
  const sheet = readSheet(sheetFile);
  const tiles = readTiles(tileFiles);
  report(sheet.problems);
  const missing = (flags.feature ?? []).filter((id) => !tiles.some((tile) => findTarget(tile, id)));
  report(
    missing.map((id): Problem => {
      const ids = tiles.flatMap((tile) =>
        Array.from(tile.features, (_, index) => tile.idOf(index)),
      );
      return {
        severity: 'warning',
        message: `No tile has the feature "${id}".`,
        mend: didYouMean(id, ids),
      };
    }),
  );

  const log = new ProblemLog();
  const scene = {
    sheet,
    tiles,
    neighbours: readTiles(flags.neighbour ?? []),
    mode: flags.mode,
    features: flags.feature,
    options: readOptionValues(sheet, flags.option),
    lod: flags.lod,
    log,
  };
  let count = 0;
  if (flags.json) process.stdout.write('[');
  drawTiles(scene, (draw, tile, merged) => {
    for (const record of describeDraw(draw, tile).map((it) => ({ ...it, merged }))) {
      if (flags.json) process.stdout.write(`${count++ > 0 ? ',' : ''}\n${JSON.stringify(record)}`);
      else print(printable(describe(record)));
    }
  });
  if (flags.json) print('\n]');
  report(log.problems);
}

export const drawCommand = new Command('draw')
  .description('print what the viewer would draw')
  .argument('<sheet>', 'a style sheet')
  .argument('<tiles...>', 'files of mapget tiles or GeoJSON')
  .option('--json', 'print one JSON array')
  .addOption(optionFlag())
  .addOption(
    new Option('--mode <mode>', 'the pass to run')
      .choices(['none', 'hover', 'selection'])
      .default('none'),
  )
  .option('--feature <id>', 'draw only this feature; needed for a highlight (repeatable)', collect)
  .option('--neighbour <tiles>', 'tiles in which relations may end (repeatable)', collect)
  .option('--lod <level>', 'the level of detail', wholeNumber(0, MAX_LOD), MAX_LOD)
  .action(draw);
