import { type InputLimits, type LinearProblem, type Numeric, quote } from '@primalq/problems';
import { isNegative, negated, sum } from '../numbers';
import type { Warnings } from '../warnings';
import { LpTokens, type Token } from './lp-tokens';
import { type DraftColumn, emptyTerms, ModelDraft, type Terms } from './model-draft';

/** Each section's headings, in lower case, with those that another heading starts with last. */
const HEADINGS = {
  generalConstraints: ['general constraints', 'general constraint', 'gencons'],
  constraints: ['subject to', 'such that', 'st', 's.t.', 'st.', 's.t', 'lazy constraints', 'user cuts'],
  bounds: ['bounds', 'bound'],
  integers: ['generals', 'general', 'gen', 'integers', 'integer', 'int'],
  binaries: ['binaries', 'binary', 'bin'],
  semis: ['semi - continuous', 'semis', 'semi'],
  sos: ['sos', 'sos1', 'sos2'],
  piecewise: ['pwlobj', 'pwl'],
  end: ['end'],
};
type Section = keyof typeof HEADINGS;

const HEADINGS_BY_FIRST_WORD = new Map<string, { section: Section; words: string[] }[]>();
for (const section of Object.keys(HEADINGS) as Section[]) {
  for (const words of HEADINGS[section].map((heading) => heading.split(' '))) {
    HEADINGS_BY_FIRST_WORD.set(words[0], [
      ...(HEADINGS_BY_FIRST_WORD.get(words[0]) ?? []),
      { section, words },
    ]);
  }
}

const SENSE = /^(max|min)(imi[sz]e|imum)?$/i;
const INFINITY = /^inf(inity)?$/i;

type Relation = '<' | '>' | '=';
const MIRRORED = { '<': '>', '>': '<', '=': '=' } as const;

interface Interval {
  lower: Numeric | undefined;
  upper: Numeric | undefined;
}

export function isLpKeyword(word: string): boolean {
  return HEADINGS_BY_FIRST_WORD.has(word.toLowerCase()) || SENSE.test(word) || INFINITY.test(word);
}

/** Reads the CPLEX LP format. */
export function readLp(text: string, limits: InputLimits, warnings: Warnings): LinearProblem {
  return new LpReader(new LpTokens(text), new ModelDraft(limits), warnings).read();
}

class LpReader {
  private readonly rowNames = new Set<string>();

  constructor(
    private readonly tokens: LpTokens,
    private readonly draft: ModelDraft,
    private readonly warnings: Warnings,
  ) {}

  read(): LinearProblem {
    this.readObjective();
    let section: Section | undefined;
    while (section !== 'end' && this.tokens.peek().type !== 'end') {
      const heading = this.headingAhead();
      if (heading === undefined) {
        this.readStatement(section);
        continue;
      }
      section = heading.section;
      for (const _ of heading.words) this.take();
      if (this.tokens.peek().text === ':') this.take();
    }
    if (section !== 'end')
      this.warnings.add(this.draft.place, 'there is no End, so the file may have been cut short');
    for (const { id, lower, upper } of this.draft.columns.values()) {
      if (lower === undefined && upper !== undefined && isNegative(upper)) {
        this.warnings.add(
          `variable ${quote(id)}`,
          'has a negative upper bound, and its lower bound is still 0',
        );
      }
    }
    return this.draft.toProblem();
  }

  private readObjective(): void {
    const { tokens, draft } = this;
    if (!SENSE.test(tokens.peek().text)) this.expected('Minimize or Maximize');
    draft.sense = /^max/i.test(this.take().text) ? 'max' : 'min';
    if (tokens.peek().text === ':') {
      draft.fail('this is the format of lp_solve; write the model as CPLEX LP or as MPS');
    }
    if (/^multi$/i.test(tokens.peek().text) && /^objectives$/i.test(tokens.peek(2).text)) {
      draft.refuse('multiple objectives');
    }
    this.takeLabel();
    draft.offset = this.readSum(draft.objective);
  }

  private readStatement(section: Section | undefined): void {
    if (section === undefined) this.expected('+, - or Subject To');
    if (section === 'constraints') this.readConstraint();
    else if (section === 'bounds') this.readBound();
    else if (section === 'integers') this.takeColumn().type = 'integer';
    else if (section === 'binaries') this.takeColumn().type = 'binary';
    else if (section === 'semis') this.takeColumn().semi = true;
    else if (section === 'sos') this.draft.refuse('special ordered sets (SOS)');
    else this.draft.refuse(section === 'piecewise' ? 'piecewise-linear terms' : 'general constraints');
  }

  private readConstraint(): void {
    const { tokens, draft } = this;
    let id = this.takeLabel();
    if (id !== undefined && this.rowNames.has(id)) {
      this.warnings.add(draft.place, `there is already a constraint ${quote(id)}, so this one has no name`);
      id = undefined;
    }
    if (id !== undefined) this.rowNames.add(id);

    const sides: Interval = { lower: undefined, upper: undefined };
    const hasLeftSide = this.readLeftSide(sides);
    const terms = emptyTerms();
    const shift = negated(this.readSum(terms));
    if (!hasLeftSide || tokens.peek().type === 'comparison') this.readRightSide(sides);
    if (tokens.peek().text.endsWith('->')) draft.refuse('indicator constraints');
    if (!tokens.peek().startsLine && tokens.peek(1).text !== ':' && this.headingAhead() === undefined) {
      this.expected('a new line, since the right-hand side is one number');
    }
    const shifted = (side: Numeric): Numeric =>
      shift === 0 || side === Infinity || side === -Infinity ? side : sum(side, shift);
    draft.addRow({
      id,
      terms,
      lower: shifted(sides.lower ?? -Infinity),
      upper: shifted(sides.upper ?? Infinity),
    });
  }

  private readBound(): void {
    const sides: Interval = { lower: undefined, upper: undefined };
    const hasLeftSide = this.readLeftSide(sides);
    const column = this.takeColumn();
    if (!hasLeftSide && /^free$/i.test(this.tokens.peek().text)) {
      this.take();
      Object.assign(sides, { lower: -Infinity, upper: Infinity });
    } else if (!hasLeftSide || this.tokens.peek().type === 'comparison') {
      this.readRightSide(sides);
    }
    column.lower = sides.lower ?? column.lower;
    column.upper = sides.upper ?? column.upper;
  }

  /** Reads the `-5 <=` of `-5 <= x`, if it is there. */
  private readLeftSide(sides: Interval): boolean {
    const { tokens } = this;
    const at = tokens.peek().type === 'sign' ? 1 : 0;
    if (!isValue(tokens.peek(at)) || tokens.peek(at + 1).type !== 'comparison') return false;
    // In `0 >= -5`, which writers give an empty row, the first number is the row.
    const after = tokens.peek(at + 2).type === 'sign' ? at + 3 : at + 2;
    if (isValue(tokens.peek(after)) && tokens.peek(after + 1).startsLine) return false;
    const value = this.takeValue();
    this.restrict(sides, MIRRORED[this.takeRelation()], value);
    return true;
  }

  private readRightSide(sides: Interval): void {
    const relation = this.takeRelation();
    this.restrict(sides, relation, this.takeValue());
  }

  private restrict(sides: Interval, relation: Relation, value: Numeric): void {
    for (const side of relation === '='
      ? (['lower', 'upper'] as const)
      : [relation === '<' ? ('upper' as const) : ('lower' as const)]) {
      if (sides[side] !== undefined) this.draft.fail('the two comparisons must both be <= or both be >=');
      sides[side] = value;
    }
  }

  /** Adds a sum's terms to `terms`, and returns its constant. */
  private readSum(terms: Terms): Numeric {
    const { tokens, draft } = this;
    let constant: Numeric = 0;
    for (let isFirst = true; isFirst || tokens.peek().type === 'sign'; isFirst = false) {
      const isSigned = tokens.peek().type === 'sign';
      const isMinus = this.takeSigns();
      const size = tokens.peek().type === 'number' ? draft.number(this.take().text) : undefined;
      const coefficient = isMinus ? negated(size ?? 1) : (size ?? 1);
      const isProduct = size !== undefined && tokens.peek().text === '*';
      if (isProduct) this.take();
      if (isProduct || this.isVariableAhead()) draft.addTerm(terms, this.takeColumn(), coefficient);
      else if (size !== undefined) constant = sum(constant, coefficient);
      else if (isSigned && tokens.peek().text !== '[') this.expected('a number or a variable');
      if (['[', '^', '*'].includes(tokens.peek().text)) {
        this.take();
        draft.refuse('quadratic terms');
      }
      if (tokens.peek().text === '::') draft.refuse('special ordered sets (SOS)');
    }
    return constant;
  }

  private isVariableAhead(): boolean {
    const token = this.tokens.peek();
    if (token.type !== 'name' || this.tokens.peek(1).text === ':') return false;
    const heading = this.headingAhead();
    return heading === undefined || (!token.startsLine && heading.words.length === 1);
  }

  /** A word such as `bin` is a variable where it is compared, or where it is known as one and is indented. */
  private headingAhead(): { section: Section; words: string[] } | undefined {
    const { tokens } = this;
    const first = tokens.peek();
    const heading = HEADINGS_BY_FIRST_WORD.get(first.text.toLowerCase())?.find(({ words }) =>
      words.every((word, at) => tokens.peek(at).text.toLowerCase() === word),
    );
    if (heading === undefined || heading.words.length > 1) return heading;
    const next = tokens.peek(1);
    const isLabel = next.text === ':' && !tokens.peek(2).startsLine;
    const isVariable = next.type === 'comparison' || (!first.isFlush && this.draft.columns.has(first.text));
    return isLabel || isVariable ? undefined : heading;
  }

  private take(): Token {
    const token = this.tokens.next();
    this.draft.line = token.line;
    return token;
  }

  /** A label is whatever stands before a colon: `c1`, and also `1` or `2a`. */
  private takeLabel(): string | undefined {
    const { tokens } = this;
    const isSplit =
      tokens.peek().type === 'number' && tokens.peek(1).type === 'name' && !tokens.peek(1).startsLine;
    if (tokens.peek(isSplit ? 2 : 1).text !== ':' || this.headingAhead() !== undefined) return undefined;
    const label = this.take().text + (isSplit ? this.take().text : '');
    this.take();
    return label;
  }

  /** Whether the signs come to a minus. */
  private takeSigns(): boolean {
    let isMinus = false;
    while (this.tokens.peek().type === 'sign') if (this.take().text === '-') isMinus = !isMinus;
    return isMinus;
  }

  private takeValue(): Numeric {
    const isMinus = this.takeSigns();
    if (!isValue(this.tokens.peek())) this.expected('a number');
    const size = this.draft.bound(this.take().text);
    return isMinus ? negated(size) : size;
  }

  private takeRelation(): Relation {
    if (this.tokens.peek().type !== 'comparison') this.expected('+, -, <=, >= or =');
    const { text } = this.take();
    if (/[<≤]/.test(text)) return '<';
    return /[>≥]/.test(text) ? '>' : '=';
  }

  private takeColumn(): DraftColumn {
    if (this.tokens.peek().type !== 'name') this.expected('a variable');
    return this.draft.column(this.take().text);
  }

  private expected(what: string): never {
    const { type, text } = this.take();
    return this.draft.fail(`expected ${what}, found ${type === 'end' ? 'the end of the file' : quote(text)}`);
  }
}

function isValue({ type, text }: Token): boolean {
  return type === 'number' || INFINITY.test(text);
}
