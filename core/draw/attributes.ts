import { isTruthy } from '../simfil/values';
import type { Rule } from '../style/rule';
import { Name } from '../tiles/layout';
import type { Attribute } from '../tiles/tile';
import { drawsDerivedShape, type Run } from './run';
import { AttributeScope, type FeatureScope } from './scopes';
import type { Target } from './target';
import { shapesOfValidity, validitiesOf } from './validity';

function matchesNames({ attribute: wanted }: Rule, { name, layer }: Attribute): boolean {
  return (wanted.type?.matches(name) ?? true) && (wanted.layerType?.matches(layer) ?? true);
}

function selects(run: Run, rule: Rule, scope: AttributeScope): boolean {
  const { validity, filter } = rule.attribute;
  if (!matchesNames(rule, scope.attribute)) return false;
  if (validity !== 'any' && (validity === 'required') !== scope.validityCount > 0) return false;
  return !filter || isTruthy(run.evaluator.first(filter, scope));
}

/** Draws a feature's attributes along their validities, each attribute in a slot of its own. */
export function drawAttributes(run: Run, rule: Rule, feature: FeatureScope, only?: Target): void {
  const { document } = feature;
  let slot = 0;
  feature.tile.attributesOf(feature.index).forEach((attribute, index) => {
    if (index !== (only?.attribute ?? index) || !matchesNames(rule, attribute)) return;

    const validities = validitiesOf(document, attribute.node, Name.validity);
    let takesSlot = false;
    for (const [position, validity] of (validities ?? [undefined]).entries()) {
      if (position !== (only?.validity ?? position)) continue;
      const scope = new AttributeScope(
        feature,
        attribute,
        index,
        position,
        validities?.length ?? 0,
      );
      const accepts = (candidate: Rule): boolean => selects(run, candidate, scope);
      const leaves = rule.branch ? run.choose(rule, feature, accepts) : [rule].filter(accepts);
      if (leaves.length === 0) continue;

      takesSlot = true;
      const shapes =
        validity === undefined
          ? feature.shapes.slice(0, rule.attribute.coversAllGeometries ? undefined : 1)
          : shapesOfValidity(feature, document, validity);
      const frame = feature.shapes.at(0);
      for (const leaf of leaves) {
        for (const shape of shapes.filter((it) => drawsDerivedShape(leaf, it))) {
          run.draw({ rule: leaf, scope, shape, frame, slot, isPickable: true });
        }
      }
    }
    if (takesSlot) slot++;
  });
}
