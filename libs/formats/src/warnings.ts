const MOST_WARNINGS = 50;

/** What a reader had to assume or pass over. A long list is cut short. */
export class Warnings {
  private readonly kept = new Set<string>();
  private dropped = 0;

  get count(): number {
    return this.kept.size + this.dropped;
  }

  add(place: string, message: string): void {
    const warning = place === '' ? message : `${place}: ${message}`;
    if (this.kept.size < MOST_WARNINGS) this.kept.add(warning);
    else if (!this.kept.has(warning)) this.dropped++;
  }

  addAll(other: Warnings): void {
    for (const warning of other.kept) this.add('', warning);
    this.dropped += other.dropped;
  }

  toArray(): string[] {
    return this.dropped === 0 ? [...this.kept] : [...this.kept, `and ${this.dropped} more warnings`];
  }
}
