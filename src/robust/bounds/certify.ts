import type { Design } from '../../design/design';
import type { Certificate } from './certificate';
import { coordinate, type CertifyOptions } from './coordinate';
import { Prover } from './prover';

/**
 * Bounds the worst abscissa, the distance to instability and the worst value of every goal over
 * the design's uncertain set, on the calling thread. Throws `InputError` if the box is ill-posed.
 */
export const certify = (design: Design, options?: CertifyOptions): Promise<Certificate> =>
  coordinate(design, [new Prover()], options);
