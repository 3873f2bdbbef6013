import { largestGain } from '../goals/frequency/criterion';
import { PeakSearch } from '../goals/frequency/peakSearch';
import type { Family } from '../design/family';
import { rescaled, type Piece } from '../optim/pieces';
import type { Trial } from './trial';

/** The peaks of the sensitivity where the tuned blocks act, which grow without bound at the edge of stability. */
export function sensitivityBarrier({ blocks, members }: Family): (trial: Trial) => Piece[] {
  const at = blocks.filter((_, k) => members[0].whole.varies[k]).flatMap(({ out }) => out);
  const search = new PeakSearch(largestGain());
  return ({ loops }) =>
    loops.flatMap((loop, k) =>
      rescaled(search.run(loop.channel(at, at), false).pieces, 1, 0, `barrier ${k} `),
    );
}
