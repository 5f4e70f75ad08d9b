import { countWhile } from '../common/collections';
import { spend } from './budget';
import { type Document, Kind, NO_NODE } from './document';
import type { Field } from './field';
import { type Emit, neverEmpty, type Program, single } from './program';
import { NodeRef, Scope, type Value, valueAt } from './values';

/** Finds the node that stands in for a field that is missing, or gives `NO_NODE`. */
export type StandIn = (document: Document, node: number) => number;

export interface FieldStep {
  field: Field;
  standIn?: StandIn;
}

/** Follows `steps` from `first` on by node index alone; only the result becomes a value. */
function follow(document: Document, start: number, steps: FieldStep[], first: number): Value {
  let node = start;
  for (let i = first; i < steps.length && node !== NO_NODE; i++) {
    const { field, standIn } = steps[i];
    const member = field.find(document, node);
    node = member === NO_NODE && standIn ? standIn(document, node) : member;
  }
  return valueAt(document, node);
}

/** `a.b.c` */
export function fieldChain(steps: FieldStep[]): Program {
  return single((current) =>
    current instanceof NodeRef ? follow(current.document, current.node, steps, 0) : null,
  );
}

/** A name that a scope may answer before the data is asked. */
export function variableOrField(step: FieldStep): Program {
  const steps = [step];
  return single((current) => {
    const variable = current instanceof Scope ? current.variable(step.field.name) : undefined;
    if (variable !== undefined) return variable;
    return current instanceof NodeRef ? follow(current.document, current.node, steps, 0) : null;
  });
}

/** `*` */
export const children = neverEmpty((current, _, emit) => {
  if (!(current instanceof NodeRef)) return true;
  const { document, node } = current;
  return document.everyChild(node, (child) => {
    spend();
    return emit(valueAt(document, child));
  });
});

function emitBelow(document: Document, node: number, emit: Emit): boolean {
  return document.everyChild(node, (child) => {
    spend();
    const kind = document.kind(child);
    if (kind === Kind.Null) return true;
    if (!emit(valueAt(document, child))) return false;
    return kind < Kind.Position || emitBelow(document, child, emit);
  });
}

/** `**` */
export const descendants: Program = {
  each: (current, _, emit) => {
    if (!(current instanceof NodeRef)) return emit(null);
    return emit(current) && emitBelow(current.document, current.node, emit);
  },
};

function firstAtOrAbove(sorted: Int32Array, value: number): number {
  return countWhile(sorted, (it) => it < value);
}

/** `**.a.b`, through the document's index of `a`. */
export function descendantFields(steps: FieldStep[]): Program {
  // Features are mostly visited in order, so the next one starts where the last one ended.
  let guess = 0;
  return {
    each: (current, _, emit) => {
      if (!(current instanceof NodeRef)) return emit(null);
      const { document, node } = current;
      const { owners, members } = steps[0].field.indexIn(document);
      const end = document.after(node);
      let found = false;
      const isRight =
        guess > 0 && guess < owners.length && owners[guess - 1] < node && owners[guess] >= node;
      for (
        let i = isRight ? guess : firstAtOrAbove(owners, node);
        i < owners.length && owners[i] < end;
        i++
      ) {
        spend();
        guess = i + 1;
        const value = follow(document, members[i], steps, 1);
        if (value === null) continue;
        if (!emit(value)) return false;
        found = true;
      }
      return found || emit(null);
    },
  };
}

/** `left.right` */
export function path(left: Program, right: Program): Program {
  const { one: leftOne } = left;
  const { one: rightOne } = right;
  if (leftOne && rightOne) {
    return single((current, constants) => {
      const value = leftOne(current, constants);
      return value === null ? null : rightOne(value, constants);
    });
  }
  return neverEmpty((current, constants, emit) => {
    const emitUnlessNull: Emit = (value) => value === null || emit(value);
    return left.each(
      current,
      constants,
      (value) => value === null || right.each(value, constants, emitUnlessNull),
    );
  });
}
