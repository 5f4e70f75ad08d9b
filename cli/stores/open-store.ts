import { statSync } from 'node:fs';
import { ProblemError } from '../../core/common/problem';
import { openFile, openFolder, startOf } from './file-stores';
import { type AreaFlags, openServer } from './server-store';
import type { TileStore } from './store';

const SQLITE_MARK = 'SQLite format 3';

/** Opens a mapget URL, a tile file, a folder of them, or an MBTiles file. */
export async function openStore(source: string, flags: AreaFlags): Promise<TileStore> {
  const found = statSync(source, { throwIfNoEntry: false });
  if (!found && /^(https?:\/\/|[\w.-]+:\d+(\/|$))/i.test(source)) return openServer(source, flags);
  if (!found) throw new ProblemError({ file: source, message: 'There is no such file or folder.' });
  if (found.isDirectory()) return openFolder(source);
  if (!found.isFile())
    throw new ProblemError({ file: source, message: 'This is neither a file nor a folder.' });
  if (startOf(source, SQLITE_MARK.length).toString() === SQLITE_MARK)
    return (await import('./mbtiles')).openMbtiles(source);
  if (/\.mbtiles$/i.test(source))
    throw new ProblemError({
      file: source,
      message: 'This is not an MBTiles file: it is no SQLite database.',
    });
  return openFile(source);
}
