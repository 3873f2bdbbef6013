import type { Design } from '../../design/design';
import { Family, givenValues } from '../../design/family';
import { inModel, modelsOf } from '../../design/models';
import { modulus } from '../../linalg/complex';
import type { Loop } from '../../loop/loop';
import { unlessDegenerate } from '../../tuning/trial';
import { boxOf, designAt, pointOf, sampleNumbers, unmodelledBlocks, type Point } from './box';
import { Region } from './region';

/** The loop at some values of the uncertain numbers. */
export interface Site {
  readonly values: Float64Array;
  readonly loop: Loop;
}

/** Where the loop has no meaning, such as at a time constant of 0, the search looks this much further in. */
const INWARDS = 1e-6;

/**
 * One model of a design, with its controller fixed, as a function of the uncertain numbers. Every
 * piece measured on its loops has its gradient by those numbers.
 */
export class Landscape {
  /** The design without uncertainty, in this model alone. */
  readonly nominal: Family;
  readonly region: Region;
  readonly centre: Site;
  evaluations = 0;
  /** The first point met at which the loop has no meaning. */
  meaningless?: Point;
  private readonly family: Family;

  /** Without `dynamics`, only the parameters vary and every unmodelled block is zero. */
  constructor(
    readonly design: Design,
    readonly model = 0,
    dynamics = true,
  ) {
    const alone = {
      ...designAt(design, {}),
      models: design.models?.slice(model, model + 1),
    };
    this.nominal = new Family(alone, 'fixed');
    const modes = inModel(design, modelsOf(design)[model], () => this.nominal.loop(0).modes());
    const usable = (
      dynamics && unmodelledBlocks(design).length > 0 ? modes.dynamics.features() : []
    )
      .map(modulus)
      .filter((frequency) => frequency > 0 && frequency < Infinity);
    const samples = dynamics ? sampleNumbers(design, usable.length > 0 ? usable : [1]) : [];
    this.region = new Region([...boxOf(design), ...samples]);
    this.family = new Family(alone, this.region.variables);
    this.centre = { values: givenValues(this.region.variables), loop: this.family.loop(0) };
  }

  /** The name of its model, if the design lists models. */
  get modelName(): string | undefined {
    return this.design.models?.[this.model]?.name;
  }

  /** The loop at these values or just inside them, unless it has no meaning there. */
  at(values: Float64Array): Site | undefined {
    const site = this.exactlyAt(values) ?? this.exactlyAt(this.region.towards(values, 1 - INWARDS));
    if (!site && this.region.sizeOf(values) <= 1) this.meaningless ??= this.pointAt(values);
    return site;
  }

  pointAt(values: Float64Array): Point {
    return pointOf(this.region.variables, values);
  }

  private exactlyAt(values: Float64Array): Site | undefined {
    this.evaluations++;
    return unlessDegenerate(() => {
      const loop = this.family.loop(0, values);
      loop.modes();
      return { values, loop };
    });
  }
}

export const isStable = ({ loop }: Site): boolean => loop.modes().dynamics.stable();
