import type { Certificate, Proof } from '../tuning/bmi/certificate';
import { columns } from './output';

export const LYAPUNOV_HELP = 'also prove stability and the goals by Lyapunov matrices';

const verdict = ({ verified, provesLimit }: Proof) =>
  !verified ? 'FAILED' : provesLimit === false ? 'proven, short of the goal' : 'proven';

/** The proofs without their matrices, which only the JSON has. */
export function lyapunovLines({ proofs, notes }: Certificate): string[] {
  const rows = proofs.map((proof) => [
    [proof.goal ?? 'stability', proof.model].filter(Boolean).join(', '),
    proof.claim,
    `residual ${proof.residual.toExponential(1)}`,
    verdict(proof),
  ]);
  return [
    '',
    'Lyapunov certificate (--json prints its matrices):',
    ...(rows.length > 0 ? columns(rows) : []),
    ...notes.map((note) => `  ${note}`),
  ];
}
