// The part of Monaco that we use. It is bundled on its own and reached as `weitblick-monaco`.

import 'monaco-editor/features/register.all';
import 'monaco-editor/languages/definitions/yaml/register';

export { editor, KeyCode, KeyMod, languages, MarkerSeverity, Range } from 'monaco-editor/editor';
export type { IDisposable, Position } from 'monaco-editor/editor';
