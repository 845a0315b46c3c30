import { activityAt, isFeasible } from '../../integer';
import { DualSimplex } from '../lp/dual-simplex';
import { Relaxation } from '../lp/relaxation';
import { boxOf, nothingFixed, plantedModel, pointsOf } from '../testing/models';
import { WorkMeter } from '../work-meter';
import type { Cut } from './cut';
import { separate } from './separate';

describe('separate', () => {
  it.each([
    ['binary', 9, 2],
    ['general', 6, 4],
  ])('cuts off no integer point of a %s model, in three rounds', (_kind, columns, widest) => {
    let made = 0;
    for (let seed = 1; seed <= 150; seed++) {
      const model = plantedModel(seed, columns, 3, widest);
      const box = boxOf(model);
      const cuts: Cut[] = [];
      for (let round = 0; round < 3; round++) {
        const meter = new WorkMeter();
        const simplex = new DualSimplex(new Relaxation(model, cuts, nothingFixed(model)), meter);
        simplex.solution.perturbCosts(box, seed);
        simplex.setBox(box);
        expect(simplex.run(Infinity, Infinity, 1000)).toBe('optimal');
        cuts.push(...separate(simplex, Int32Array.from(simplex.basicColumns()), box, meter));
      }
      const feasible = pointsOf(model).filter((point) => isFeasible(model, point));
      expect(cuts.filter((cut) => feasible.some((point) => activityAt(cut, point) > cut.upper))).toEqual([]);
      made += cuts.length;
    }
    expect(made).toBeGreaterThan(300);
  });
});
