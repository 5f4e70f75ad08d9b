import { decode, encode } from './utf8';
import {
  type Int,
  isInt,
  makeFloat,
  makeInt,
  NodeRef,
  Special,
  toNumber,
  type Value,
} from './values';

const INT_MAX = 2n ** 63n - 1n;
const INT_MIN = -(2n ** 63n);

function clampToInt(value: bigint): Int {
  if (value > INT_MAX) return INT_MAX;
  return makeInt(value < INT_MIN ? INT_MIN : value);
}

/** The first eight bytes as a big-endian number; there is none if a later byte is set. */
export function integerOfBytes(bytes: Uint8Array): Int | undefined {
  if (bytes.subarray(8).some((byte) => byte !== 0)) return undefined;
  return makeInt(bytes.subarray(0, 8).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n));
}

/** C's `%f`: six decimals, no exponent, ties to even. */
function formatFixed(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(value);
  if (size === Infinity) return `${sign}inf`;
  if (Number.isInteger(size)) return `${sign}${BigInt(size)}.000000`;
  // Only odd multiples of 1/128 lie exactly between two results. toFixed rounds those up.
  const isTie = (size * 128) % 2 === 1;
  const truncated = size.toFixed(7).slice(0, -1);
  return sign + (isTie && /[02468]$/.test(truncated) ? truncated : size.toFixed(6));
}

/** C's `strtod`. */
function parseLeadingFloat(text: string): number {
  const [, sign, rest] = /^[ \t-\r]*([+-]?)([^]*)$/.exec(text.toLowerCase()) ?? ['', '', ''];
  const factor = sign === '-' ? -1 : 1;
  if (rest.startsWith('inf')) return factor * Infinity;
  if (rest.startsWith('nan')) return NaN;
  const hex = /^0x(?=\.?[0-9a-f])([0-9a-f]*)\.?([0-9a-f]*)(?:p([+-]?\d+))?/.exec(rest);
  if (hex) {
    const exponent = Number(hex.at(3) ?? 0) - 4 * hex[2].length;
    return factor * Number(`0x${hex[1]}${hex[2]}`) * 2 ** exponent;
  }
  const decimal = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/.exec(rest);
  return decimal ? factor * Number(decimal[0]) : 0;
}

// The casts give undefined where the language has none.

export function castToString(value: Value): string {
  if (typeof value === 'string') return value;
  if (value instanceof NodeRef) return '';
  if (value instanceof Uint8Array) return decode(value);
  if (value instanceof Special) return value.toString();
  if (value === null || typeof value === 'boolean') return String(value);
  return isInt(value) ? String(value) : formatFixed(toNumber(value) ?? NaN);
}

export function castToInt(value: Value): Value | undefined {
  if (value instanceof Special) return undefined;
  if (isInt(value)) return value;
  if (value instanceof Uint8Array) return integerOfBytes(value) ?? 0;
  if (typeof value === 'string') {
    const digits = /^[ \t-\r]*([+-]?\d+)/.exec(value);
    return digits ? clampToInt(BigInt(digits[1])) : 0;
  }
  const float = toNumber(value);
  if (float === undefined) return value === true ? 1 : 0;
  if (Number.isNaN(float)) return 0;
  if (Math.abs(float) < 2 ** 53) return Math.trunc(float) + 0;
  return clampToInt(BigInt(Math.max(-(2 ** 64), Math.min(2 ** 64, float))));
}

export function castToFloat(value: Value): Value | undefined {
  if (value instanceof Special || value instanceof Uint8Array) return undefined;
  if (value instanceof NodeRef) return 0;
  if (typeof value === 'string') return makeFloat(parseLeadingFloat(value));
  return makeFloat(toNumber(value) ?? (value === true ? 1 : 0));
}

export function castToBytes(value: Value): Value | undefined {
  if (value instanceof Uint8Array) return value;
  if (typeof value === 'boolean') return Uint8Array.of(Number(value));
  if (isInt(value)) {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, BigInt(value));
    return bytes;
  }
  if (value instanceof Special || toNumber(value) !== undefined) return undefined;
  return encode(castToString(value));
}
