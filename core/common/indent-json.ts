/** Lays compact JSON out over lines. It works on the text, so that no number is rounded. */
export function indentJson(json: string): string {
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(depth)}`;
  return json.replace(/"(?:[^"\\]|\\.)*"|\{\}|\[\]|[{}[\],:]/g, (token) => {
    if (token.length > 1) return token;
    if (token === ':') return ': ';
    if (token === ',') return `,${newLine()}`;
    const opens = token === '{' || token === '[';
    depth += opens ? 1 : -1;
    return opens ? token + newLine() : newLine() + token;
  });
}
