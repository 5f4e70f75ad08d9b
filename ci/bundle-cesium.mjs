import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const ENGINE = 'node_modules/@cesium/engine';
const DEBUG_REGION = /\/\/>>includeStart\('debug'[^]*?\/\/>>includeEnd\('debug'\);?/g;

/** Cesium's sources keep their argument checks in marked regions, for a release build to cut. */
const stripDebugChecks = {
  name: 'strip-debug-checks',
  setup(bundler) {
    bundler.onLoad({ filter: /@cesium[\\/].*\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(DEBUG_REGION, ''),
    }));
  },
};

/** It serves glTF alone, yet compiles WebAssembly on import, which a strict policy forbids. */
const omitMeshOptimizer = {
  name: 'omit-mesh-optimizer',
  setup(bundler) {
    bundler.onLoad({ filter: /node_modules[\\/]meshoptimizer[\\/]/ }, () => ({
      contents: 'export const MeshoptDecoder = {};',
    }));
  },
};

export const CESIUM_BUILD_OPTIONS = {
  bundle: true,
  format: 'esm',
  minify: true,
  logLevel: 'error',
  plugins: [stripDebugChecks, omitMeshOptimizer],
};

/** Bundles Cesium apart from Angular, which would take three times as long with it. */
export async function bundleCesium(folder) {
  cpSync(join(ENGINE, 'Build/Workers'), join(folder, 'Workers'), { recursive: true });
  for (const asset of [
    'Textures/NaturalEarthII',
    'Images',
    'IAU2006_XYS',
    'approximateTerrainHeights.json',
  ]) {
    cpSync(join(ENGINE, 'Source/Assets', asset), join(folder, 'Assets', asset), {
      recursive: true,
    });
  }
  const { metafile } = await build({
    ...CESIUM_BUILD_OPTIONS,
    entryPoints: ['app/render/cesium.ts'],
    outfile: join(folder, 'cesium.js'),
    metafile: true,
  });
  return metafile;
}
