import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { messageOf, ProblemError } from '../core/common/problem';

/** Follows links as far as the path exists. */
function realPathOf(path: string): string {
  const whole = resolve(path);
  return existsSync(whole)
    ? realpathSync(whole)
    : join(realPathOf(dirname(whole)), basename(whole));
}

function checkTarget(target: string, inputs: string[], replaces: boolean): void {
  const within = (inner: string, outer: string): boolean =>
    (inner + sep).startsWith(outer.replace(/[/\\]?$/, sep));
  const real = realPathOf(target);
  const touched = inputs
    .filter(existsSync)
    .find((input) => within(real, realPathOf(input)) || within(realPathOf(input), real));
  if (touched !== undefined)
    throw new ProblemError({
      file: target,
      message: `Writing here would change ${touched}.`,
      mend: 'Choose another place.',
    });
  if (!existsSync(target)) return;
  if (!replaces)
    throw new ProblemError({
      file: target,
      message: 'This exists already.',
      mend: 'Choose another place, or give --force.',
    });
  if (
    statSync(target).isDirectory() &&
    readdirSync(target).length > 0 &&
    !existsSync(join(target, 'mapget.yaml'))
  )
    throw new ProblemError({
      file: target,
      message: 'This folder is no earlier output, so it is not replaced.',
    });
}

/** Lets `write` work beside the target, and puts its result in place only once it is whole. */
export async function writeWhole(
  target: string,
  inputs: string[],
  replaces: boolean,
  write: (path: string) => Promise<void>,
): Promise<void> {
  checkTarget(target, inputs, replaces);
  let scratch: string | undefined;
  const cleanUp = (): void => void (scratch && rmSync(scratch, { recursive: true, force: true }));
  process.once('exit', cleanUp);
  try {
    mkdirSync(dirname(resolve(target)), { recursive: true });
    scratch = mkdtempSync(join(dirname(resolve(target)), '.weitblick-partial-'));
    await write(join(scratch, 'new'));
    if (existsSync(target)) renameSync(target, join(scratch, 'old'));
    renameSync(join(scratch, 'new'), target);
  } catch (error) {
    const isSystemError =
      error instanceof Error && ('errno' in error || error.name === 'SQLite3Error');
    throw isSystemError
      ? new ProblemError({
          file: target,
          message: `The output cannot be written (${messageOf(error)}).`,
        })
      : error;
  }
}
