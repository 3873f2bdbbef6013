// What a rational fit is made to: a measured block's samples, or those of an irrational one.
import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { modelsOf } from '../../design/models';
import { sampledPart } from '../../design/twin';
import type { Block } from '../../loop/blockType';
import type { FrequencyData } from '../../lti/fit/data';
import { InputError } from '../../lti/inputError';
import { likelyIntegrators } from '../../lti/irrational/measured';
import { polesRightOf } from '../../lti/irrational/part';
import { variantsOf } from './measuredPlant';

export interface Subject {
  /** The model in which the block differs. Absent for the block's own data. */
  readonly model?: string;
  readonly data: FrequencyData;
  readonly unstable: number;
  readonly integrators: number;
}

const partsOf = (design: Design) =>
  new Family({ ...design, goals: [] }, 'tuned').members.map(({ whole }) => whole.initial.parts);

/** The blocks that have no states, in some model. */
export function blocksToFit(design: Design): Block[] {
  const parts = partsOf(design).flat();
  return design.blocks.filter(({ name }) => parts.some(({ block }) => block === name));
}

/** The block as the first model has it, and then in each model that could make it differ. */
function irrationalSubjects(design: Design, name: string): Subject[] {
  const models = modelsOf(design);
  const changes = models.map(({ blocks, parameters }) =>
    JSON.stringify([blocks?.[name], parameters]),
  );
  return partsOf(design).flatMap((parts, k) => {
    if (k > 0 && changes[k] === changes[0]) return [];
    const part = parts.find(({ block }) => block === name)?.part;
    if (!part)
      throw new InputError(`Block ${name} is rational in model ${models[k].name}, and not in all.`);
    const origin = part.poles.find(({ at }) => at.re === 0 && at.im === 0);
    return {
      ...(k > 0 && { model: models[k].name }),
      data: sampledPart(part),
      unstable: polesRightOf(part),
      integrators: Math.floor(origin?.order ?? 0),
    };
  });
}

export const subjectsOf = (design: Design, own: Block): Subject[] =>
  own.type === 'measured'
    ? variantsOf(design, own).map(({ model, block, data }) => ({
        model,
        data,
        unstable: block.unstablePoles ?? 0,
        integrators: block.integrators ?? likelyIntegrators(data),
      }))
    : irrationalSubjects(design, own.name);
