import { valuesOfList } from '../common/value-list';
import { centreOf, padded } from '../tiles/bounds';
import { boundsOf } from './bounds';
import { type Components, itemsOf, textOf, type Use } from './context';
import type { CardNode } from './view';

const SAFE_SCHEMES = ['https:', 'http:', 'mailto:', 'tel:', 'geo:'];
const WIKIDATA_ID = /^Q\d+$/;
const JOSM_MARGIN = 0.0005;

/** Undefined unless it has a safe scheme. Map data often leaves out the `https://`. */
export function safeUrl(written: string, base: string): string | undefined {
  const text = written.trim();
  const isBareHost =
    /^[\p{L}\d-]+(\.[\p{L}\d-]+)*\.(?!png|jpe?g|svg|webp|gif|html?|pdf)\p{L}{2,}(:\d+)?([/?#]|$)/iu.test(
      text,
    );
  const whole = isBareHost ? `https://${text}` : text;
  const url = URL.canParse(whole, base) ? new URL(whole, base) : undefined;
  return url && SAFE_SCHEMES.includes(url.protocol) ? url.href : undefined;
}

/** A lone half of a surrogate pair would make `encodeURIComponent` throw. */
function escaped(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
}

function link({ host }: Use, text: string, written: string): CardNode[] {
  if (written === '') return [];
  const href = safeUrl(written, host.address());
  return href
    ? [{ kind: 'link', text: text || href, href }]
    : [{ kind: 'note', text: `Not a safe link: ${written}` }];
}

/** The values of all fields that an argument names as `a;b`. */
function valuesOf(use: Use, argument: string): string[] {
  return valuesOfList(use.text(argument)).flatMap((key) =>
    itemsOf(use.subject.field(key)).map(textOf),
  );
}

function wikipediaUrl(value: string, language: string): string {
  if (WIKIDATA_ID.test(value))
    return `https://www.wikidata.org/wiki/Special:GoToLinkedPage/${language}wiki/${value}`;
  if (/^https?:/.test(value)) return value;
  const [, own = language, title] = /^(?:([a-z]{2,3}(?:-[a-z]+)*):)?([^]*)/.exec(value) ?? [];
  return `https://${own}.wikipedia.org/wiki/${escaped(title.replaceAll(' ', '_'))}`;
}

function atPlace(use: Use, text: string, urlAt: (lon: string, lat: string) => string): CardNode[] {
  const bounds = boundsOf(use.subject);
  if (!bounds) return [];
  const { lon, lat } = centreOf(bounds);
  return link(use, text, urlAt(lon.toFixed(6), lat.toFixed(6)));
}

export const COMPONENTS: Components = {
  link: (use) => link(use, use.text('text'), use.text('href', escaped)),
  send_email(use) {
    const to = valuesOfList(use.text('to'))
      .map((it) => escaped(it).replaceAll('%40', '@'))
      .join(',');
    const query = ['subject', 'body'].map((name) => `${name}=${escaped(use.text(name))}`).join('&');
    return link(use, use.text('button_text'), to && `mailto:${to}?${query}`);
  },
  share_link: (use) => [
    { kind: 'copy', text: use.text('text'), value: use.text('url', escaped) || use.host.address() },
  ],
  image_carousel(use) {
    const urls = valuesOf(use, 'image_key').flatMap((value) => {
      const file = /^File:(.+)/i.exec(value)?.[1];
      const written = file
        ? `https://commons.wikimedia.org/wiki/Special:FilePath/${escaped(file)}?width=600`
        : value;
      const url = safeUrl(written, use.host.address());
      return url?.startsWith('http') ? [url] : [];
    });
    return urls.length > 0 ? [{ kind: 'images', urls: [...new Set(urls)] }] : [];
  },
  wikipedia(use) {
    const value = valuesOf(use, 'key').at(0);
    const language = /^[a-z]+/.exec(use.host.languages.at(0) ?? '')?.[0] ?? 'en';
    return value ? link(use, 'Wikipedia', wikipediaUrl(value, language)) : [];
  },
  wikidata_label(use) {
    const id = valuesOf(use, 'key').find((value) => WIKIDATA_ID.test(value));
    return id ? link(use, `Wikidata ${id}`, `https://www.wikidata.org/wiki/${id}`) : [];
  },
  mapillary_link: (use) =>
    atPlace(
      use,
      'Mapillary',
      (lon, lat) =>
        `https://www.mapillary.com/app/?lat=${lat}&lng=${lon}&z=${escaped(use.text('zoom'))}`,
    ),
  open_in_iD: (use) =>
    atPlace(
      use,
      'iD',
      (lon, lat) => `https://www.openstreetmap.org/edit?editor=id#map=19/${lat}/${lon}`,
    ),
  open_in_josm(use) {
    const bounds = boundsOf(use.subject);
    if (!bounds) return [];
    const { west, east, south, north } = padded(bounds, JOSM_MARGIN);
    const sides = Object.entries({ left: west, right: east, bottom: south, top: north });
    return link(
      use,
      'JOSM',
      `http://127.0.0.1:8111/load_and_zoom?${sides.map(([side, degrees]) => `${side}=${degrees.toFixed(6)}`).join('&')}`,
    );
  },
};
