import { useId } from 'react';
import { formOf, PARAMETERS, timePower, type ModelType } from '../../io/fit/forms';
import { estimatesOf, transferFunctionOf, type FittedModel } from '../../io/fit/model';
import { Expression } from '../math/Expression';
import { Message } from '../ui/layout';
import { formatNumber } from '../units';

interface ListProps {
  readonly models: readonly FittedModel[];
  readonly chosen: ModelType;
  onChange(type: ModelType): void;
}

export function ModelList({ models, chosen, onChange }: ListProps) {
  const name = useId();
  return (
    <div className="import-models" role="radiogroup" aria-label="Models">
      <div
        className="hint"
        title="100% follows the data exactly, and 0% no better than a constant."
      >
        <span>Model, best supported first</span>
        <span>Fit</span>
      </div>
      {models.map(({ type, fit }, k) => (
        <label key={type}>
          <input
            type="radio"
            name={name}
            checked={type === chosen}
            onChange={() => onChange(type)}
          />
          {formOf(type).label}
          {k === 0 && <small title="The simplest model that the data supports.">suggested</small>}
          <span>{fit.toFixed(1)}%</span>
        </label>
      ))}
    </div>
  );
}

interface SummaryProps {
  readonly model: FittedModel;
  readonly unit: string;
  readonly warnings: readonly string[];
}

export function ModelSummary({ model, unit, warnings }: SummaryProps) {
  return (
    <section className="stack import-summary" aria-label="Fitted model">
      <div className="import-numbers">
        <Expression source={transferFunctionOf(model)} digits={3} />
        <table>
          <thead>
            <tr>
              <th>Parameter</th>
              <th>Value</th>
              <th title="It allows for noise that is correlated in time.">95% range</th>
            </tr>
          </thead>
          <tbody>
            {estimatesOf(model.parameters).map(([name, { value, range }]) => (
              <tr key={name}>
                <th scope="row">{PARAMETERS[name].label}</th>
                <td>
                  {formatNumber(value)}{' '}
                  {
                    [`${name === 'wn' ? 'rad' : ''}/${unit}`, '', unit][
                      timePower(model.type, name) + 1
                    ]
                  }
                </td>
                <td>{range.map((end) => formatNumber(end)).join(' to ')}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {warnings.map((warning) => (
        <Message key={warning} tone="warning">
          {warning}
        </Message>
      ))}
    </section>
  );
}
