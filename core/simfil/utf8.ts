// simfil strings are UTF-8 bytes, ours are JavaScript strings. A byte that is not part of a
// valid character, as `'ö'[0]` gives, is kept as the lone surrogate U+DC00 + byte.

const NON_ASCII = /[\u0080-\uffff]/;
const STRAY_BYTE = /([\udc80-\udcff])/u;
const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function isAscii(text: string): boolean {
  return !NON_ASCII.test(text);
}

export function encode(text: string): Uint8Array {
  if (!STRAY_BYTE.test(text)) return encoder.encode(text);
  const pieces = text
    .split(STRAY_BYTE)
    .map((piece, index) => (index % 2 ? [piece.charCodeAt(0) & 0xff] : [...encoder.encode(piece)]));
  return Uint8Array.from(pieces.flat());
}

function tryDecode(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function decode(bytes: Uint8Array): string {
  const whole = tryDecode(bytes);
  if (whole !== undefined) return whole;
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at];
    const length = Math.max(1, Math.clz32(~(lead << 24)));
    const character = tryDecode(bytes.subarray(at, at + length));
    text += character ?? String.fromCharCode(0xdc00 + lead);
    at += character === undefined ? 1 : length;
  }
  return text;
}

/** One character per byte, so that JavaScript's own string operations work on bytes. */
export function toByteString(text: string): string {
  if (isAscii(text)) return text;
  return Array.from(encode(text), (byte) => String.fromCharCode(byte)).join('');
}

export function fromByteString(bytes: string): string {
  return isAscii(bytes) ? bytes : decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/** Joins two strings; stray bytes may come together as a character again. */
export function concatenate(left: string, right: string): string {
  const first = right.charCodeAt(0);
  return first >= 0xdc80 && first <= 0xdcff ? decode(encode(left + right)) : left + right;
}

/** Replaces stray bytes with U+FFFD. */
export function toDisplayText(text: string): string {
  return STRAY_BYTE.test(text) ? new TextDecoder().decode(encode(text)) : text;
}
