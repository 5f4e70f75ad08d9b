import { writeFileSync } from 'node:fs';
import { sheetSchema } from '../core/style/fields/json-schema';

writeFileSync('static/style.schema.json', `${JSON.stringify(sheetSchema(), null, 2)}\n`);
