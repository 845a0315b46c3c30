/** Counts work in the engine's units. Every choice that depends on effort reads this, never a clock. */
export class WorkMeter {
  spent = 0;
}
