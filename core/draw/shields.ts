import type { SheetExpression } from '../style/expressions';
import type { ShieldRule } from '../style/rule';
import type { Shield } from '../style/shields';
import { displayText, type Evaluator } from './evaluator';
import type { RuleScope } from './scopes';

/** Far more than can stand side by side. */
const MAX_ROUTES = 32;

/** The shields of the routes that a feature or attribute belongs to. */
export function shieldsOf(
  { network, ref, name, catalog }: ShieldRule,
  evaluator: Evaluator,
  scope: RuleScope,
): Shield[] {
  // A missing value keeps its place, so that networks and refs stay paired.
  const textsOf = (expression: SheetExpression | undefined): string[] =>
    evaluator
      .several(expression, scope, MAX_ROUTES)
      .map((value) => (value === null || value === false ? '' : displayText(value)))
      .flatMap((text) => text.split(';', MAX_ROUTES).map((it) => it.trim()))
      .slice(0, MAX_ROUTES);
  const [networks, refs] = [textsOf(network), textsOf(ref)];
  const wayName = evaluator.text(name, scope) ?? '';
  const shields = Array.from({ length: Math.max(1, networks.length, refs.length) }, (_, index) =>
    catalog.shieldFor(
      networks.at(networks.length > 1 ? index : 0) ?? '',
      refs.at(index) ?? '',
      wayName,
    ),
  );
  return [...new Set(shields)].filter((shield) => shield !== undefined);
}
