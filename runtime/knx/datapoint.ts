/** A value of up to six bits, which rides inside the APCI byte, or the bytes that follow that byte. */
export type Payload = number | Uint8Array;

/** A decoded value, as JSON carries it. */
export type DatapointValue = boolean | number | string | { readonly [field: string]: DatapointValue | null };

/** The codec of one datapoint type. Callers check that a payload has `size` bytes before they decode it. */
export interface Datapoint {
  /** `9.001`, or `9` where only the family is known. */
  readonly id: string;
  /** Payload bytes. 0 means the six-bit form: `offset` is then the APCI byte, and the codec masks it. */
  readonly size: number;
  /** What `decode` gives. */
  readonly kind: 'boolean' | 'number' | 'text' | 'record';
  /** The range that `encode` takes, for numbers. */
  readonly min?: number;
  readonly max?: number;
  /** For numbers that have one. */
  readonly unit?: string | undefined;
  /**
   * The hot path: puts the value into `into[0]` without allocating, booleans as 0 and 1. A returned float would be
   * boxed on the heap. False for the type's "invalid" code, and for text and records.
   */
  readNumber(bytes: Uint8Array, offset: number, into: Float64Array): boolean;
  /** Undefined for the type's "invalid" code. */
  decode(bytes: Uint8Array, offset: number): DatapointValue | undefined;
  /** Takes what `decode` gives, or that value as text. Throws a KnxError that says what is allowed. */
  encode(value: unknown): Payload;
}
