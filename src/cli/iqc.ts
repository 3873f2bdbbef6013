import { boundText, isBound, type GoalGuarantee, type Guarantee } from '../design/guarantee';
import { counted } from '../lti/inputError';
import { columns } from './output';

function goalRow({
  name,
  bound,
  atLeast,
  met,
  staticBound,
  bands,
  note = '',
}: GoalGuarantee): string[] {
  const text = (value?: number) => boundText(value, atLeast, ['<=', '>=']);
  if (!isBound(bound)) return [name, text(bound), '', note];
  const how = `${counted(bands.length, 'band')}; with static multipliers ${text(staticBound)}.`;
  return [name, text(bound), met ? 'proven, met' : 'proven', `${how} ${note}`];
}

/** The part of a report that says what integral quadratic constraints guarantee. */
export const guaranteeLines = ({ robustlyStable, goals }: Guarantee): string[] => [
  '',
  `By IQC, stability over the whole uncertain set is ${robustlyStable ? 'proven' : 'NOT proven'}.`,
  ...(goals.length > 0 ? columns(goals.map(goalRow)) : []),
];
