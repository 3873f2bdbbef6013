/** Where in a design a problem lies. */
export interface Place {
  readonly blocks?: readonly string[];
  readonly goal?: string;
  readonly model?: string;
  readonly parameter?: string;
  readonly signal?: string;
  readonly field?: string;
  /** The offset, from 0, in an expression. */
  readonly position?: number;
}

/** An edit that mends a problem: new values for fields of the block concerned. */
export interface Cure {
  readonly label: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

/** Something that the user can mend. The message says where, what and how. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(
    message: string,
    readonly place: Place = {},
    readonly cure?: Cure,
  ) {
    super(message);
  }
}

/** The cure for a block without states, in a method that needs them. */
export const BY_A_FIT = 'Replace it by a rational fit.';

/** Runs `action`, and adds a label such as "Block G" and a place to any `InputError` from it. */
export function within<T>(label: string, place: Place, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${label}: ${error.message}`, { ...place, ...error.place }, error.cure);
  }
}

/** "1 input", "2 inputs". */
export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;
