import { requireUnpackedSize } from './dataLimits';

/** Deflate expands at most a thousandfold, so one piece yields at most 16 MB. */
const PIECE = 1 << 14;

/** Feeds an inflater little by little, so that its output can be stopped at the limit. */
export function feed(stream: { push(piece: Uint8Array, last: boolean): void }, bytes: Uint8Array) {
  for (let at = 0; at < bytes.length; at += PIECE) {
    stream.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  }
}

/** Collects the inflated parts of one file, and refuses it when they exceed the limit. */
export class Unpacked {
  private total = 0;

  /** A new part: `add` takes its pieces, and `bytes` joins them. */
  part() {
    const pieces: Uint8Array[] = [];
    return {
      add: (piece: Uint8Array) => {
        requireUnpackedSize((this.total += piece.length));
        pieces.push(piece);
      },
      bytes() {
        const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
        pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
        return whole;
      },
    };
  }
}
