import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licence texts of the packages that went into an esbuild bundle. */
export function licencesOf(metafile) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) =>
      /^(licen[cs]e|notice|ThirdPartyNotices)/i.test(file),
    );
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8'));
    return [`Package: ${name}`, `License: ${license}`, '', ...texts].join('\n');
  });
  return notices.join(`\n${'-'.repeat(80)}\n`);
}
