/** The algorithm as it is printed: on BigInts, with every row written out and no thought for speed. */
export class Textbook {
  /** For each row, the iterations for which it has been a candidate without a break. */
  private streaks: number[];

  constructor(
    public rows: bigint[][],
    private readonly rowNames: readonly string[],
  ) {
    this.streaks = rows.map(() => 0);
  }

  /** Steps 1 to 4. Returns the pivot, or null at an optimum. */
  iterate(): { row: number; column: number } | null {
    const { rows } = this;
    if (rows[0].slice(1).every((entry) => entry >= 0n)) return null;
    const column = this.pivotColumn();
    const row = this.sourceRow(column);
    const cut = rows[row].map((entry) => floorOf(entry, rows[row][column]));
    this.rows = rows.map((entries) =>
      entries.map((entry, at) => (at === column ? -entry : entry - cut[at] * entries[column])),
    );
    return { row, column };
  }

  private pivotColumn() {
    const { rows } = this;
    const reference = rows[rows.length - 1];
    const compare = (a: number, b: number) => {
      const differences = rows.map((row) => row[a] * reference[b] - row[b] * reference[a]);
      return Number(differences.find((difference) => difference !== 0n) ?? 0n);
    };
    return [...reference.keys()].filter((at) => at > 0 && reference[at] > 0n).sort(compare)[0];
  }

  private sourceRow(column: number) {
    const limiting = this.rows.filter(
      (row, at) => at > 0 && !this.rowNames[at].endsWith('(free)') && row[column] > 0n,
    );
    const isCandidate = (row: bigint[]) =>
      limiting.includes(row) &&
      limiting.every((other) => floorOf(row[0], row[column]) * other[column] <= other[0]);
    this.streaks = this.rows.map((row, at) => (isCandidate(row) ? this.streaks[at] + 1 : 0));
    return this.streaks.indexOf(Math.max(...this.streaks));
  }
}

function floorOf(dividend: bigint, positiveDivisor: bigint) {
  const remainder = ((dividend % positiveDivisor) + positiveDivisor) % positiveDivisor;
  return (dividend - remainder) / positiveDivisor;
}
