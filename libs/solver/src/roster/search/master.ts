import { FAIRNESS_PRICE_RANGE, type FairnessCost, type RosterCosts, type Row, toPriceGrid } from '../costs';

/** The part of a roster that may change: some employees, on some days. The rest stays as in `rows`. */
export interface Scope {
  readonly rows: readonly Row[];
  readonly employees: readonly number[];
  readonly days: readonly number[];
}

/** A row as the master sees it. */
export interface Column {
  readonly row: Row;
  /** Of the wishes on the scope's days. */
  readonly cost: number;
  readonly links: readonly number[];
  readonly coefficients: readonly number[];
  /** Its share of the employee's mix. */
  share: number;
  /** Rounds since it last had a share. */
  idle: number;
}

/** The largest or the smallest load of a fairness entry, as a variable. It has a link for each member. */
export interface Level {
  readonly fairness: FairnessCost;
  readonly firstLink: number;
  readonly cost: number;
  value: number;
  least: number;
  most: number;
}

export interface MasterState {
  readonly multipliers: Float64Array;
  readonly excess: Float64Array;
  readonly levels: readonly number[];
}

/**
 * A link's stiffness is STIFFNESS × a small weight + STIFFENING × |multiplier|. Soft links keep prices steady,
 * so few columns are needed, and the second term lets a price climb geometrically to a weight of any size.
 */
const STIFFNESS = 0.15;
const STIFFENING = 0.25;
/** One sweep is far from a full minimisation, and a step near 1 would diverge. */
const MULTIPLIER_STEP = 0.1;

/**
 * The linear relaxation in which each employee works a mix of rows. Links join the employees: one for each
 * cover entry, and two for each load compared. A link costs `max(lowest · excess, highest · excess)`.
 *
 * It is solved by the method of multipliers. The price of a link is
 * `clamp(multiplier + stiffness · excess, lowest, highest)`; employees in turn move their shares towards rows
 * that are cheaper at those prices, and the multipliers then follow the prices. There is no basis to keep,
 * so a sweep is linear in the columns, and any prices at all give a true bound.
 */
export class Master {
  readonly levels: Level[] = [];
  /** Multiplies the least stiffness. */
  firmness = 1;
  readonly multipliers: Float64Array;
  /** The cover entry of each link; the links of the levels come after these. */
  readonly coverOfLink: number[] = [];
  private readonly linkOfCover: Int32Array;
  private readonly excess: Float64Array;
  /** Each link's excess with no columns and the levels at 0. */
  private readonly background: Float64Array;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly leastStiffness: Float64Array;
  private readonly stiffening: Float64Array;
  private readonly prices: Float64Array;
  private readonly scattered: Float64Array;
  /** The cost of all that the scope leaves alone. */
  private constant = 0;

  constructor(
    private readonly costs: RosterCosts,
    private readonly scope: Scope,
  ) {
    const isFreeDay = new Uint8Array(costs.dayCount);
    for (const day of scope.days) isFreeDay[day] = 1;
    this.linkOfCover = new Int32Array(costs.cover.length);
    costs.cover.forEach(({ day }, index) => {
      this.linkOfCover[index] = isFreeDay[day] ? this.coverOfLink.push(index) - 1 : -1;
    });
    let linkCount = this.coverOfLink.length;
    for (const fairness of costs.fairness) {
      for (const cost of [fairness.weight, -fairness.weight]) {
        this.levels.push({
          fairness,
          firstLink: linkCount,
          cost,
          value: 0,
          least: 0,
          most: fairness.largestLoad,
        });
        linkCount += fairness.members.length;
      }
    }
    const perLink = (): Float64Array => new Float64Array(linkCount);
    [this.multipliers, this.background, this.lowest, this.highest] = [
      perLink(),
      perLink(),
      perLink(),
      perLink(),
    ];
    [this.prices, this.scattered] = [perLink(), perLink()];
    this.stiffness = perLink();
    this.leastStiffness = perLink().fill(STIFFNESS * costs.smallWeight);
    this.stiffening = perLink().fill(STIFFENING);
    this.describeLinks(isFreeDay);
    this.excess = this.background.slice();
  }

  get state(): MasterState {
    return {
      multipliers: this.multipliers,
      excess: this.excess,
      levels: this.levels.map(({ value }) => value),
    };
  }

  restore({ multipliers, excess, levels }: MasterState): void {
    this.multipliers.set(multipliers);
    this.excess.set(excess);
    for (const [index, level] of this.levels.entries()) level.value = levels[index];
    this.updateMultipliers(0);
  }

  newColumn(employee: number, row: Row): Column {
    const { cover, coverByCell, dutyCount, wishes } = this.costs;
    const links: number[] = [];
    let cost = 0;
    for (const day of this.scope.days) {
      const cell = day * dutyCount + row[day];
      cost += wishes[employee].byCell[cell];
      for (const index of coverByCell[cell])
        if (cover[index].counts[employee]) links.push(this.linkOfCover[index]);
    }
    const coefficients = links.map(() => 1);
    for (const { fairness, firstLink } of this.levels) {
      const place = fairness.members.indexOf(employee);
      if (place === -1) continue;
      links.push(firstLink + place);
      coefficients.push(this.costs.load(fairness, row));
    }
    return { row, cost, links, coefficients, share: 0, idle: 0 };
  }

  addShare(column: Column, share: number): void {
    const { links, coefficients } = column;
    column.share += share;
    for (let at = 0; at < links.length; at++) this.addExcess(links[at], share * coefficients[at]);
  }

  costAt({ cost, links, coefficients }: Column, prices: Float64Array = this.prices): number {
    let total = cost;
    for (let at = 0; at < links.length; at++) total += coefficients[at] * prices[links[at]];
    return total;
  }

  /** Moves shares from each column in use to the cheapest of the first `count`, as far as that pays. */
  rebalance(columns: readonly Column[], count: number): void {
    const { scattered, stiffness, prices } = this;
    let cheapest = columns[0];
    let leastCost = Infinity;
    for (let index = 0; index < count; index++) {
      const cost = this.costAt(columns[index]);
      if (cost >= leastCost) continue;
      cheapest = columns[index];
      leastCost = cost;
    }
    if (cheapest.share >= 1) return;

    let ownCurvature = 0;
    for (let at = 0; at < cheapest.links.length; at++) {
      const link = cheapest.links[at];
      scattered[link] = cheapest.coefficients[at];
      ownCurvature += stiffness[link] * scattered[link] * scattered[link];
    }
    for (let index = 0; index < count; index++) {
      const column = columns[index];
      if (column.share === 0 || column === cheapest) continue;
      const { links, coefficients } = column;
      // The curvature is Σ stiffness · (difference of the two columns)², or less where prices are clamped.
      let saving = column.cost - leastCost;
      let curvature = ownCurvature;
      for (let at = 0; at < links.length; at++) {
        const link = links[at];
        saving += coefficients[at] * prices[link];
        curvature += stiffness[link] * coefficients[at] * (coefficients[at] - 2 * scattered[link]);
      }
      if (saving <= 1e-9) continue;
      const moved = saving >= column.share * curvature ? column.share : saving / curvature;
      this.addShare(column, -moved);
      this.addShare(cheapest, moved);
      leastCost = this.costAt(cheapest);
    }
    for (const link of cheapest.links) scattered[link] = 0;
  }

  /** Puts each level where the prices of its links balance its cost. */
  settleLevels(): void {
    for (const level of this.levels) {
      const end = level.firstLink + level.fairness.members.length;
      let [low, high] = [level.least, level.most];
      while (high - low > 1e-6) {
        const middle = (low + high) / 2;
        let slope = level.cost;
        for (let link = level.firstLink; link < end; link++) {
          slope -= this.priceAt(link, this.excess[link] + level.value - middle);
        }
        if (slope > 0) high = middle;
        else low = middle;
      }
      for (let link = level.firstLink; link < end; link++) this.addExcess(link, level.value - low);
      level.value = low;
    }
  }

  updateMultipliers(step = MULTIPLIER_STEP): void {
    const { multipliers, prices, excess } = this;
    for (let link = 0; link < prices.length; link++) {
      multipliers[link] += step * (prices[link] - multipliers[link]);
      this.stiffness[link] =
        this.firmness * this.leastStiffness[link] + this.stiffening[link] * Math.abs(multipliers[link]);
      prices[link] = this.priceAt(link, excess[link]);
    }
  }

  /** By how much the mix's true cost is above its cost at the prices. It is 0 at the optimum. */
  residual(): number {
    const { excess, prices, lowest, highest } = this;
    let residual = 0;
    for (let link = 0; link < prices.length; link++) {
      residual += excess[link] * ((excess[link] > 0 ? highest[link] : lowest[link]) - prices[link]);
    }
    return residual;
  }

  /** By day, the dearest cover as a share of the largest weight. */
  urgencyByDay(): Float64Array {
    const { cover, dayCount, largestWeight } = this.costs;
    const urgency = new Float64Array(dayCount);
    this.coverOfLink.forEach((index, link) => {
      const { day } = cover[index];
      urgency[day] = Math.max(urgency[day], Math.abs(this.multipliers[link]) / largestWeight);
    });
    return urgency;
  }

  /** The prices as they stand, made safe for exact sums. */
  quotePrices(): Float64Array {
    return this.prices.map(toPriceGrid);
  }

  /** With each employee's cheapest row at the same prices added, this is a lower bound. */
  boundWithoutRows(prices: Float64Array): number {
    let bound = this.constant;
    for (let link = 0; link < prices.length; link++) bound += prices[link] * this.background[link];
    for (const { fairness, firstLink, cost, least, most } of this.levels) {
      let slope = cost;
      for (let place = 0; place < fairness.members.length; place++) slope -= prices[firstLink + place];
      bound += slope * (slope > 0 ? least : most);
    }
    return bound;
  }

  /** Writes what each duty costs the employee on the scope's days. Returns what a weekend costs. */
  writeCellCosts(employee: number, prices: Float64Array, cellCosts: Float64Array): number {
    const { cover, dutyCount, dayCount, wishes } = this.costs;
    const { byCell } = wishes[employee];
    if (this.scope.days.length === dayCount) cellCosts.set(byCell);
    else {
      cellCosts.fill(0);
      for (const day of this.scope.days) {
        for (let cell = day * dutyCount; cell < (day + 1) * dutyCount; cell++) cellCosts[cell] = byCell[cell];
      }
    }
    for (let link = 0; link < this.coverOfLink.length; link++) {
      const { cell, counts } = cover[this.coverOfLink[link]];
      cellCosts[cell] += counts[employee] * prices[link];
    }
    let weekendCost = 0;
    for (const { fairness, firstLink } of this.levels) {
      const place = fairness.members.indexOf(employee);
      const price = place === -1 ? 0 : prices[firstLink + place];
      if (price === 0) continue;
      weekendCost += price * fairness.loadByWeekend;
      for (let cell = 0; cell < cellCosts.length; cell++)
        cellCosts[cell] += price * fairness.loadByDuty[cell % dutyCount];
    }
    return weekendCost;
  }

  private addExcess(link: number, amount: number): void {
    this.excess[link] += amount;
    this.prices[link] = this.priceAt(link, this.excess[link]);
  }

  private priceAt(link: number, excess: number): number {
    const price = this.multipliers[link] + this.stiffness[link] * excess;
    if (price < this.lowest[link]) return this.lowest[link];
    if (price > this.highest[link]) return this.highest[link];
    return price;
  }

  private describeLinks(isFreeDay: Uint8Array): void {
    const { costs, scope, background, lowest, highest } = this;
    const isFree = new Uint8Array(scope.rows.length);
    for (const employee of scope.employees) isFree[employee] = 1;
    const present = new Int32Array(costs.cover.length);
    scope.rows.forEach((row, employee) => {
      const { base, byCell } = costs.wishes[employee];
      this.constant += base;
      for (let day = 0; day < row.length; day++) {
        if (isFree[employee] && isFreeDay[day]) continue;
        const cell = day * costs.dutyCount + row[day];
        this.constant += byCell[cell];
        for (const index of costs.coverByCell[cell]) present[index] += costs.cover[index].counts[employee];
      }
    });
    costs.cover.forEach(({ required, under, over }, index) => {
      const [link, excess] = [this.linkOfCover[index], present[index] - required];
      if (link === -1) this.constant += Math.max(-under * excess, over * excess);
      else [background[link], lowest[link], highest[link]] = [excess, -under, over];
    });
    for (const { fairness, firstLink, cost } of this.levels) {
      fairness.members.forEach((employee, place) => {
        const link = firstLink + place;
        background[link] = isFree[employee] ? 0 : costs.load(fairness, scope.rows[employee]);
        (cost > 0 ? highest : lowest)[link] = FAIRNESS_PRICE_RANGE * cost;
        this.leastStiffness[link] /= Math.max(1, ...fairness.loadByDuty) ** 2;
        this.stiffening[link] /= Math.max(1, ...fairness.loadByDuty);
      });
    }
  }
}
