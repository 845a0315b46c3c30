/** Caps on one input, set well above real use so that only a mistake or an attack meets them. */
export interface InputLimits {
  /** Bytes of a file once it is unpacked. */
  readonly unpackedBytes: number;
  /** Depth of JSON arrays and objects. */
  readonly nesting: number;
  /** Variables of a linear model; shifts, assignment options and roster cells count as such. */
  readonly variables: number;
  readonly nonzeros: number;
  readonly tasks: number;
  /** Digits of one number. */
  readonly digits: number;
  /** Size of one number's power of ten. */
  readonly exponent: number;
  /** The largest `timeLimit`, in seconds. */
  readonly timeLimit: number;
}

export const DEFAULT_LIMITS: InputLimits = {
  unpackedBytes: 256 * 2 ** 20,
  nesting: 64,
  variables: 1_000_000,
  nonzeros: 10_000_000,
  tasks: 200_000,
  digits: 400,
  exponent: 400,
  timeLimit: 30 * 24 * 3600,
};
