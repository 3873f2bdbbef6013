// A finite set of scenarios, as the models of a design without uncertainty.
import type { Design, Model } from '../../design/design';
import { Family } from '../../design/family';
import { modelsOf } from '../../design/models';
import { closedLoops } from '../../design/report';
import { specify } from '../../design/specification';
import type { Scenario } from '../../design/uncertainty';
import type { Goal } from '../../goals/goalType';
import { boxOf, designAt, pointOf, sampleAt, unmodelledBlocks, valuesOf } from '../search/box';
import { isOnPoles } from '../search/criteria';

/**
 * The worst Δ shifts a little with every change of the controller. A sample this much too large
 * covers its neighbours too, which saves the many last rounds that a hard goal would need.
 */
const OVERSIZE = 1.002;

const hasDynamics = (design: Design, { point }: Scenario) =>
  unmodelledBlocks(design).some((block) => sampleAt(block, point).gain !== 0);

function modelOf(design: Design, { point, model }: Scenario): Omit<Model, 'name'> {
  const models = modelsOf(design);
  const { parameters, blocks = {} } = models.find(({ name }) => name === model) ?? models[0];
  const box = boxOf(design);
  const samples = unmodelledBlocks(design).map((block) => {
    const sample = sampleAt(block, point);
    return [block.name, { ...blocks[block.name], ...sample, gain: OVERSIZE * sample.gain }];
  });
  return {
    parameters: { ...parameters, ...pointOf(box, valuesOf(box, point)) },
    blocks: { ...blocks, ...Object.fromEntries(samples) },
  };
}

/**
 * The design whose models are these scenarios, named by their numbers. Blocks that take their model
 * from the plant keep the nominal one.
 */
export function withScenarios(design: Design, scenarios: readonly Scenario[]): Design {
  const first = modelsOf(design)[0].name;
  const applies = (goal: Goal, scenario: Scenario) =>
    (goal.models?.includes(scenario.model ?? first) ?? true) &&
    !(isOnPoles(goal) && hasDynamics(design, scenario));
  const goals = design.goals.map((goal) => ({
    ...goal,
    models: scenarios.flatMap((scenario, k) => (applies(goal, scenario) ? String(k) : [])),
  }));
  return {
    ...designAt(design, {}),
    models: scenarios.map((scenario, k) => ({ name: String(k), ...modelOf(design, scenario) })),
    goals: goals.filter(({ models }) => models.length > 0),
  };
}

/** Each model at the nominal values. */
export const nominalScenarios = ({ models }: Design): Scenario[] =>
  models?.length ? models.map(({ name }) => ({ point: {}, model: name })) : [{ point: {} }];

/** The uncertain design with the tuned numbers of one that `withScenarios` made from it. */
export function withoutScenarios(design: Design, tuned: Design): Design {
  const dynamics = unmodelledBlocks(design);
  const blocks = design.blocks.map((block, k) =>
    dynamics.includes(block) ? block : tuned.blocks[k],
  );
  const parameters = Object.entries(design.parameters ?? {}).map(([name, parameter]) => [
    name,
    parameter.tune ? tuned.parameters?.[name] : parameter,
  ]);
  return {
    ...design,
    blocks,
    ...(design.parameters && { parameters: Object.fromEntries(parameters) }),
  };
}

/** In each scenario, the worst ratios of the hard and of the soft goals. */
export function levelsIn(design: Design, scenarios: readonly Scenario[]) {
  return scenarios.map((scenario) => {
    const family = new Family(withScenarios(design, [scenario]), 'fixed');
    const loops = closedLoops(family);
    const worst = { hard: -Infinity, soft: -Infinity };
    for (const specification of specify(family)) {
      const side = specification.goal.hard ? 'hard' : 'soft';
      worst[side] = Math.max(worst[side], specification.measure(loops, false).ratio);
    }
    return worst;
  });
}
