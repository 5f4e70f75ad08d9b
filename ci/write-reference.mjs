import { writeFileSync } from 'node:fs';
import { fieldReference } from '../core/style/fields/reference';

writeFileSync('docs/style-fields.md', fieldReference());
