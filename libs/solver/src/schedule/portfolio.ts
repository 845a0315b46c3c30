import { Encoding, planEncoding } from './learning/encoding';
import { NeighbourhoodSearch, type NeighbourhoodState } from './learning/neighbourhood-search';
import { ProofSearch, type ProofState } from './learning/proof-search';
import { ListSearch, type ListState } from './list/list-search';
import type { Searcher, Steps } from './searcher';
import { isShop } from './shop/shop-graph';
import { ShopSearch, type ShopState } from './shop/shop-search';
import type { Context } from './standing';

type Name = 'shop' | 'list' | 'neighbourhood' | 'proof';

interface Account {
  /** Work done, with each turn's divided by the searcher's weight at the time. The lowest goes next. */
  charged: number;
  work: number;
  /** The searcher's own work when it last improved the schedule. */
  paidAt: number;
}

export interface PortfolioState {
  readonly accounts: Partial<Record<Name, Account>>;
  readonly shop?: ShopState;
  readonly list?: ListState;
  readonly neighbourhood?: NeighbourhoodState;
  readonly proof?: ProofState;
}

interface Member {
  readonly name: Name;
  readonly searcher: Searcher;
  readonly steps: Steps;
  readonly account: Account;
}

const FIRST_TURN = 20_000;
const LONGEST_TURN = 1_000_000;
/** A searcher that has stopped paying keeps this weight, where one that pays has 1. */
const LEAST_WEIGHT: Record<Name, number> = { shop: 0.25, list: 0.15, neighbourhood: 0.08, proof: 0.3 };
/** A proof is in reach while the bound is within this share of the best score. */
const PROMISING_GAP = 0.04;

/** Divides the work among the searchers, in short turns, by what has been paying. */
export class Portfolio {
  private readonly members: Member[] = [];
  private readonly list: ListSearch;
  private encoding: Encoding | undefined;

  constructor(
    private readonly context: Context,
    private readonly saved: PortfolioState = { accounts: {} },
  ) {
    this.list = new ListSearch(context, saved.list);
  }

  snapshot(): PortfolioState {
    const accounts = Object.fromEntries(this.members.map(({ name, account }) => [name, account]));
    const states = Object.fromEntries(this.members.map(({ name, searcher }) => [name, searcher.snapshot()]));
    return {
      ...this.saved,
      list: this.list.snapshot(),
      ...states,
      accounts: { ...this.saved.accounts, ...accounts },
    };
  }

  dispatch(): Steps {
    return this.list.dispatch();
  }

  /** Never returns: the engine stops it when the bound meets the best schedule. */
  *run(): Steps {
    const { standing, meter } = this.context;
    this.recruit();
    for (;;) {
      const member = this.nextMember();
      const { account, steps } = member;
      const weight = this.weightOf(member);
      const turn = Math.min(LONGEST_TURN, FIRST_TURN + account.work / 2);
      for (const turnEnd = account.work + turn; account.work < turnEnd; ) {
        const { best } = standing;
        const before = meter.work;
        const { done, value } = steps.next();
        const work = meter.work - before + 100;
        account.work += work;
        account.charged += done ? Infinity : work / weight;
        if (standing.best !== best) account.paidAt = account.work;
        if (done) break;
        yield value;
      }
      yield false;
    }
  }

  private recruit(): void {
    const { context, saved } = this;
    const add = (name: Name, searcher: Searcher): void => {
      const account = saved.accounts[name] ?? { charged: 0, work: 0, paidAt: 0 };
      this.members.push({ name, searcher, steps: searcher.run(), account });
    };
    const hasShop = isShop(context);
    if (hasShop) add('shop', new ShopSearch(context, saved.shop));
    else add('list', this.list);

    const plan = planEncoding(context);
    if (plan === null) return;
    const building = Encoding.of(context, plan);
    const encode = (): Steps<Encoding> => this.awaitEncoding(building);
    add('proof', new ProofSearch(context, encode, saved.proof));
    if (!hasShop) add('neighbourhood', new NeighbourhoodSearch(context, encode, saved.neighbourhood));
  }

  /** Two searchers share one encoding, and whichever has the turn builds on it. */
  private *awaitEncoding(building: Steps<Encoding>): Steps<Encoding> {
    while (this.encoding === undefined) {
      const { done, value } = building.next();
      if (done) this.encoding = value;
      yield false;
    }
    return this.encoding;
  }

  private nextMember(): Member {
    const hasBest = this.context.standing.best !== null;
    const able = this.members.filter(({ name }) => hasBest || name !== 'neighbourhood');
    const next = able.reduce((least, member) =>
      member.account.charged < least.account.charged ? member : least,
    );
    // A searcher that had to wait does not get the time back.
    for (const { account } of this.members) account.charged = Math.max(account.charged, next.account.charged);
    return next;
  }

  /**
   * Falls as the work since the searcher last paid outgrows the work up to then. A proof pays only at its end,
   * so a narrow gap speaks for it, and a wide one for local search.
   */
  private weightOf({ name, account }: Member): number {
    const { best, score, lowerBound } = this.context.standing;
    const freshness =
      ((account.paidAt + LONGEST_TURN) / (account.work + LONGEST_TURN)) ** (name === 'shop' ? 1 : 2);

    const gap = best === null ? 0 : (score - lowerBound) / Math.max(1, Math.abs(score));
    const promise = Math.min(1, PROMISING_GAP / gap);
    const prospect = name === 'proof' ? promise : name === 'neighbourhood' ? 0 : 1 - promise;
    return Math.max(LEAST_WEIGHT[name], freshness, prospect);
  }
}
