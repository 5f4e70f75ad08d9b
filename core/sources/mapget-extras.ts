import { asList, isRecord } from '../common/collections';
import { ProblemError } from '../common/problem';
import { readJson } from '../tiles/json-reader';
import { toJson } from '../tiles/json-writer';
import { fetchBytes, HttpError, refuseWebPage } from './http';

// The routes of a mapget server that are not about tiles.

const MAX_TOWNS = 5;

export interface Town {
  name: string;
  lon: number;
  lat: number;
}

export interface ServerConfig {
  model: unknown;
  schema: object;
  isReadOnly: boolean;
}

export function routeOf(base: string, route: string): URL {
  return new URL(route, base.replace(/\/?$/, '/'));
}

export async function fetchJson(url: URL, signal?: AbortSignal): Promise<unknown> {
  const bytes = await fetchBytes(url, { signal, isUncached: true });
  refuseWebPage(bytes, url);
  return JSON.parse(toJson(readJson(bytes), 0));
}

/** Empty where the server has no list of towns, as older releases do not. */
export async function findTowns(base: string, name: string, signal?: AbortSignal): Promise<Town[]> {
  const url = routeOf(base, `location?${new URLSearchParams({ name, limit: String(MAX_TOWNS) })}`);
  const towns = asList(await fetchJson(url, signal).catch(() => [])).filter(isRecord);
  return towns
    .map(({ name: found, lonLat }) => ({
      name: String(found),
      lon: Number(asList(lonLat)[0]),
      lat: Number(asList(lonLat)[1]),
    }))
    .filter(({ lon, lat }) => Number.isFinite(lon + lat));
}

export async function fetchConfig(base: string): Promise<ServerConfig> {
  const url = routeOf(base, 'config');
  const answer = await fetchJson(url).catch((error: unknown) => {
    if (error instanceof HttpError && [403, 404].includes(error.status)) return undefined;
    throw error;
  });
  if (
    !isRecord(answer) ||
    !isRecord(answer['schema']) ||
    answer['datasourceConfigUnavailable'] === true
  ) {
    throw new ProblemError({
      file: url.href,
      message: 'The server does not show its configuration.',
    });
  }
  return {
    model: answer['model'],
    schema: answer['schema'],
    isReadOnly: answer['readOnly'] !== false,
  };
}

export async function saveConfig(base: string, model: unknown): Promise<void> {
  await fetchBytes(routeOf(base, 'config'), { body: JSON.stringify(model) });
}
