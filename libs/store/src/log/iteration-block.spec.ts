import { ENGINE_NAMES, exact, toNumeric } from '@primalq/problems';
import fc from 'fast-check';
import { IterationPacker, unpackIterations } from './iteration-block';

const figure = fc.oneof(
  fc.constantFrom(null, 0, 1),
  fc.maxSafeInteger(),
  fc.tuple(fc.bigInt(), fc.constantFrom(1n, 8n, 1000n)).map(([above, below]) => exact.ratio(above, below)),
);
const cut = fc.record({
  phase: fc.constantFrom(1, 2),
  pivotColumn: fc.nat(),
  sourceRow: fc.nat(),
  isTransition: fc.boolean(),
});
const iteration = fc.record({
  engine: fc.constantFrom(...ENGINE_NAMES),
  objective: figure,
  bound: figure,
  cut: fc.option(cut, { nil: undefined }),
});

it('unpacks what was packed, block after block', () => {
  const packer = new IterationPacker();
  fc.assert(
    fc.property(
      fc.array(iteration, { minLength: 1, maxLength: 1500, size: 'max' }),
      fc.nat(),
      (iterations, before) => {
        for (const { engine, objective, bound, cut } of iterations) packer.add(engine, objective, bound, cut);
        const unpacked = [
          ...unpackIterations(
            packer.seal(before + iterations.length, 1.8e12, 1.8e12 + 50),
            iterations.length,
          ),
        ];

        expect(unpacked.at(-1)?.time).toBe(1.8e12 + 50);
        expect(unpacked.map(({ data }) => data)).toEqual(
          iterations.map(({ engine, objective, bound, cut }, index) => ({
            iteration: before + index + 1,
            engine,
            objective: objective === null ? null : toNumeric(objective),
            bound: bound === null ? null : toNumeric(bound),
            phase: cut?.phase,
            pivotColumn: cut?.pivotColumn,
            sourceRow: cut?.sourceRow,
            cycle: cut && (cut.isTransition ? 'transition' : 'stationary'),
          })),
        );
      },
    ),
    { seed: 1, numRuns: 15 },
  );
});
