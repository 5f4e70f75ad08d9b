import { encode } from 'uqr';
import type { Components } from './context';

/** What the largest code holds at its lowest error correction. */
const MAX_BYTES = 2953;
const QUIET_ZONE = 4;

export const COMPONENTS: Components = {
  qr_code(use) {
    const text = use.text('text') || use.host.address();
    const bytes = new TextEncoder().encode(text);
    if (bytes.length > MAX_BYTES)
      return [{ kind: 'note', text: `A QR code holds ${MAX_BYTES} bytes at most.` }];
    const { size, data } = encode([...bytes], { border: QUIET_ZONE });
    const squares = data.flatMap((row, y) =>
      row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')),
    );
    return [{ kind: 'qr', text, size, path: squares.join('') }];
  },
};
