export interface Token {
  readonly type: 'number' | 'name' | 'sign' | 'comparison' | 'symbol' | 'end';
  readonly text: string;
  readonly line: number;
  readonly startsLine: boolean;
  /** Whether it stands in the line's very first column. */
  readonly isFlush: boolean;
}

/** A name may hold brackets, as in `x[1,2]`, but one that opens a term starts a quadratic part. */
const PATTERNS = [
  ['number', /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['symbol', /<?->|::?|[*^[\]]/y],
  ['sign', /[+-]/y],
  ['comparison', /[<>]=?|=[<>=]?|[≤≥]/y],
  ['name', /[^\s\\:+\-*^<>=≤≥]+/y],
] as const;
const SPACE_OR_COMMENT = /\s+|\\[^\n]*/y;

/** The tokens of a CPLEX LP file, made as they are asked for. */
export class LpTokens {
  private readonly ahead: Token[] = [];
  private at = 0;
  private line = 1;
  private lineOfLast = 0;

  constructor(private readonly text: string) {}

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.scan());
    return this.ahead[distance];
  }

  next(): Token {
    return this.ahead.shift() ?? this.scan();
  }

  private scan(): Token {
    const { text } = this;
    for (let end = this.endOf(SPACE_OR_COMMENT); end !== -1; end = this.endOf(SPACE_OR_COMMENT)) {
      for (; this.at < end; this.at++) if (text[this.at] === '\n') this.line++;
    }
    const { at, line, lineOfLast } = this;
    const isFlush = at === 0 || text[at - 1] === '\n';
    for (const [type, pattern] of PATTERNS) {
      const end = this.endOf(pattern);
      if (end === -1) continue;
      this.at = end;
      this.lineOfLast = line;
      return { type, text: text.slice(at, end), line, startsLine: line > lineOfLast, isFlush };
    }
    return { type: 'end', text: '', line: Math.max(1, lineOfLast), startsLine: true, isFlush };
  }

  private endOf(pattern: RegExp): number {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }
}
