import { getOrCreate } from '../common/collections';
import type { Complete } from './fields/reading';
import { type SHIELD, SHIELD_LOOK } from './fields/shield-fields';
import { defaultsOf } from './fields/types';

export const MAX_REF_CHARACTERS = 16;
const MAX_REMEMBERED = 10_000;

export type ShieldDefinition = ReturnType<typeof SHIELD.read>;
export type ShieldLook = Complete<typeof SHIELD_LOOK>;

/** One route's shield. Plain data. */
export interface Shield {
  network: string;
  /** Empty if it has none. */
  ref: string;
  look: ShieldLook;
}

interface Entry {
  /** The parts of a network's name between its wildcards. */
  parts: string[];
  definition: ShieldDefinition;
  look: ShieldLook;
}

const PLAIN = defaultsOf(SHIELD_LOOK);

function changed(look: ShieldLook, changes: object = {}): ShieldLook {
  const given = Object.entries(changes).filter(
    ([name, value]) => name in SHIELD_LOOK && value !== undefined,
  );
  return { ...look, ...Object.fromEntries(given) };
}

function matches([first, ...rest]: string[], network: string): boolean {
  const last = rest.pop();
  if (last === undefined) return network === first;
  let at = network.startsWith(first) ? first.length : Infinity;
  for (const part of rest)
    at = network.includes(part, at) ? network.indexOf(part, at) + part.length : Infinity;
  return network.endsWith(last) && at <= network.length - last.length;
}

/** Every look that some network and ref can get. */
export function shieldLooksOf(definitions: readonly ShieldDefinition[]): ShieldLook[] {
  return definitions.flatMap((definition) =>
    [definition, ...definition.variants].flatMap((variant) =>
      [undefined, ...definition.refs.values()].map((changes) =>
        changed(changed(changed(PLAIN, definition), variant), changes),
      ),
    ),
  );
}

/** The shields of a sheet. */
export class ShieldCatalog {
  private readonly entries: Entry[];
  private readonly remembered = new Map<string, Shield | null>();

  constructor(readonly definitions: readonly ShieldDefinition[]) {
    const entries = definitions.flatMap((definition) =>
      [definition, ...definition.variants].flatMap((variant) => {
        const look = changed(changed(PLAIN, definition), variant);
        return variant.networks.map((network) => ({ parts: network.split('*'), definition, look }));
      }),
    );
    const specificity = ({ parts }: Entry): number =>
      parts.join('').length + Number(parts.length === 1);
    this.entries = entries.sort((a, b) => specificity(b) - specificity(a));
  }

  /** Undefined if the route has nothing that a shield could show. */
  shieldFor(network: string, ref: string, name: string): Shield | undefined {
    if (this.remembered.size > MAX_REMEMBERED) this.remembered.clear();
    const key = JSON.stringify([network, ref, ref === '' && name]);
    return getOrCreate(this.remembered, key, () => this.make(network, ref, name)) ?? undefined;
  }

  private make(network: string, givenRef: string, name: string): Shield | null {
    const { definition, look: usual = PLAIN } =
      this.entries.find(({ parts }) => matches(parts, network)) ?? {};
    const wanted = givenRef === '' ? (definition?.names.get(name) ?? name) : givenRef;
    const ref = [...wanted].length > MAX_REF_CHARACTERS ? '' : wanted;
    const look = changed(usual, definition?.refs.get(ref));
    const needsRef = look.text && look['image-without-ref'] === undefined;
    return ref === '' && needsRef ? null : { network, ref, look };
  }
}
