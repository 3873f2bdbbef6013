import type { MatrixValue } from '../../loop/fields';
import { valueFormula } from './expressionFormula';
import { Tex } from './Tex';

interface Props {
  /** A number, an expression as typed or stored, or a matrix of them. */
  readonly source: MatrixValue;
  readonly parameters?: readonly string[];
  /** Significant digits. Left out, numbers show as they were typed. */
  readonly digits?: number;
}

/** An expression as it was read, on a line of its own. */
export function Expression({ source, parameters, digits }: Props) {
  const label = Array.isArray(source) ? source.map((row) => row.join(', ')).join('; ') : source;
  return <Tex tex={valueFormula(source, parameters, { digits }).tex} label={String(label)} fit />;
}
