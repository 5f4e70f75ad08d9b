import fc from 'fast-check';
import { test } from 'vitest';
import { Angle } from './angle';

test('agrees with Math to a few nanometres on the globe', () => {
  const angle = new Angle();
  const property = fc.property(fc.integer({ min: -360e6, max: 360e6 }), (microdegrees) => {
    const radians = (microdegrees / 180e6) * Math.PI;
    angle.set(microdegrees / 1e6);
    return Math.hypot(angle.sin - Math.sin(radians), angle.cos - Math.cos(radians)) < 3e-15;
  });
  fc.assert(property, { seed: 13, numRuns: 5000 });
});
