import { toDisplayText } from './utf8';
import { NodeRef, toHex, typeName, type Value, WholeFloat } from './values';

export interface ValueDescription {
  type: string;
  /** Absent for objects and arrays. */
  text?: string;
}

/** A value's type and its shortest exact text. */
export function describeValue(value: Value): ValueDescription {
  const type = typeName(value);
  if (value instanceof NodeRef) return { type };
  if (value instanceof Uint8Array) return { type, text: toHex(value) };
  if (value instanceof WholeFloat) {
    return { type, text: Object.is(value.value, -0) ? '-0' : String(value.value) };
  }
  return { type, text: toDisplayText(String(value)) };
}
