import { parseYaml } from './yaml/parse';

/** The text of a sheet with another `name`. All else stays as it is. */
export function withName(text: string, name: string): string {
  const value =
    /^[A-Za-z][\w /()-]*$/.test(name) && name === name.trim() ? name : JSON.stringify(name);
  const { root } = parseYaml(text);
  if (root?.kind !== 'map') return `name: ${value}\n${text}`;

  const entry = root.entries.get('name');
  if (entry?.value.kind === 'scalar' && entry.value.end >= 0) {
    const { start, end } = entry.value;
    const quotes = Number(/['"]/.test(text[start - 1]));
    return text.slice(0, start - quotes) + value + text.slice(end + quotes);
  }
  if (entry)
    return `${text.slice(0, entry.key.start)}name: ${value}${text.slice(text.indexOf(':', entry.key.start) + 1)}`;
  if (text[root.start] === '{')
    return `${text.slice(0, root.start + 1)}name: ${JSON.stringify(name)}, ${text.slice(root.start + 1)}`;
  const lineStart = text.lastIndexOf('\n', root.start) + 1;
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  return `${text.slice(0, root.start)}name: ${value}${newline}${text.slice(lineStart)}`;
}
