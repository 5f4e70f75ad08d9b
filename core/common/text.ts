const REPLACEMENT_CHARACTER = 0xfffd;
const utf8 = new TextEncoder();

/** Tells UTF-16 by its byte-order mark, or by the zero byte of a first ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes.length < 2) return undefined;
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

/** One stray byte must not garble all other letters. A code page hardly ever forms sound UTF-8. */
function isMostlyUtf8(decoded: string): boolean {
  let lead = 0;
  for (let at = 0; at < decoded.length; at++) {
    const code = decoded.charCodeAt(at);
    if (code >= 0x80) lead += code === REPLACEMENT_CHARACTER ? -1 : 1;
  }
  return lead >= 0;
}

/** Decodes a file as people save it: UTF-8 or UTF-16, with or without a mark, or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder().decode(bytes);
    if (isMostlyUtf8(lenient)) return lenient;
    // Without `stream`, some Node releases read this encoding as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** The same file as UTF-8 without a byte-order mark. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  return utf8.encode(decodeText(bytes));
}

const SHORT_TEXT_BYTES = 48;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A stretch of UTF-8. Calling the decoder costs more than a short ASCII text takes to build. */
export function textBetween(bytes: Uint8Array, start: number, end: number): string {
  const codes: number[] = [];
  if (end - start <= SHORT_TEXT_BYTES) {
    for (let at = start; at < end && bytes[at] < 0x80; at++) codes.push(bytes[at]);
  }
  return codes.length === end - start
    ? String.fromCharCode(...codes)
    : decoder.decode(bytes.subarray(start, end));
}

/** The UTF-8 of a text, as quick for short ASCII. */
export function bytesOfText(text: string): Uint8Array {
  if (text.length > SHORT_TEXT_BYTES) return utf8.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) >= 0x80) return utf8.encode(text);
    bytes[at] = text.charCodeAt(at);
  }
  return bytes;
}
