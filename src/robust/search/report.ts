import type { GoalReport, Report } from '../../design/report';
import { TAKEN_AS_NOMINAL } from '../../design/report';
import { describeScenario } from '../../design/uncertainty';
import type { WorstCases } from './worstCases';

/** A nominal report, with `stable`, `met` and where each goal is worst taken from a search. */
export function withWorstCases(nominal: Report, worst: WorstCases): Report {
  const { abscissa, meaningless } = worst;
  const goals = nominal.goals.map((goal, k): GoalReport => {
    const { value, point, ...found } = worst.goals[k];
    const { name, hard } = goal;
    return { ...found, name, hard, value: goal.value, worstFound: value, worstAt: point };
  });
  const unstable = worst.stable ? undefined : abscissa.model;
  return {
    stable: nominal.stable && worst.stable,
    ...(nominal.unstableModels && {
      unstableModels: [...new Set([...nominal.unstableModels, ...(unstable ? [unstable] : [])])],
    }),
    nominallyStable: nominal.stable,
    abscissa: {
      value: abscissa.nominal,
      worstFound: abscissa.value,
      worstAt: abscissa.point,
      model: abscissa.model,
    },
    goals,
    warnings: [
      ...nominal.warnings.filter((warning) => warning !== TAKEN_AS_NOMINAL),
      ...(meaningless
        ? [
            `The loop has no meaning at ${describeScenario({ point: meaningless })}, so the search passed over it. Narrow the ranges.`,
          ]
        : []),
    ],
  };
}
