/** One smooth function among those whose maximum is being minimised or bounded. */
export interface Piece {
  readonly value: number;
  /**
   * A piece continues, at a nearby point, as the piece of the same family whose position (a
   * frequency, a time) is nearest.
   */
  readonly family: string;
  readonly position: number;
  /** A second coordinate, for positions in a plane. */
  readonly across?: number;
  /** Computed on demand, and at most once. */
  gradient(): Float64Array;
}

/** A function that computes its result at the first call only, and then lets go of what that needed. */
export function once<T>(compute: () => T): () => T {
  let state: (() => T) | { value: T } = compute;
  return () => (typeof state === 'function' ? (state = { value: state() }) : state).value;
}

export const highest = (pieces: readonly Piece[]): number =>
  pieces.reduce((value, piece) => Math.max(value, piece.value), -Infinity);

/** The pieces factor · f + offset, with `prefix` before their family. */
export function rescaled(
  pieces: readonly Piece[],
  factor: number,
  offset = 0,
  prefix = '',
): Piece[] {
  if (factor === 1 && offset === 0 && prefix === '') return [...pieces];
  return pieces.map((piece) => ({
    value: factor * piece.value + offset,
    family: prefix + piece.family,
    position: piece.position,
    across: piece.across,
    gradient: factor === 1 ? piece.gradient : once(() => piece.gradient().map((g) => factor * g)),
  }));
}

/** The piece among `candidates` that continues `piece`. */
export function successor(piece: Piece, candidates: readonly Piece[]): Piece | undefined {
  let nearest: Piece | undefined;
  const distance = (other: Piece) =>
    Math.abs(other.position - piece.position) + Math.abs((other.across ?? 0) - (piece.across ?? 0));
  for (const other of candidates) {
    if (other.family !== piece.family) continue;
    if (!nearest || distance(other) < distance(nearest)) nearest = other;
  }
  return nearest;
}
