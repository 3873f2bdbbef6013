import type { ComponentType } from 'react';

export const TOOL_GROUPS = ['Understand', 'Robustness', 'Solvers and models'] as const;

export interface Tool {
  readonly name: string;
  readonly group: (typeof TOOL_GROUPS)[number];
  readonly title: string;
  readonly hint: string;
  /** Whether it takes the whole stage. Otherwise the plots stay in view below it. */
  readonly whole?: boolean;
  /** It never designs a controller, and so stays open where a lesson locks tuning. */
  readonly onlyAnalyses?: boolean;
  load(): Promise<{ default: ComponentType }>;
}

/** The panels of the Tools menu. Each is loaded when it is first opened. */
export const TOOLS: readonly Tool[] = [
  {
    name: 'explain',
    group: 'Understand',
    title: 'Explanation',
    hint: 'Which goals conflict, where, and what would help.',
    load: () => import('../explain/ExplainPanel'),
  },
  {
    name: 'trade-off',
    group: 'Understand',
    title: 'Trade-off',
    hint: 'What one goal costs another. Click a point to adopt it.',
    load: () => import('../explain/TradeOffPanel'),
  },
  {
    name: 'replay',
    group: 'Understand',
    title: 'Replay',
    hint: 'A run step by step, with the poles’ trails and the active peaks.',
    load: () => import('../explain/ReplayPanel'),
  },
  {
    name: 'cost-map',
    group: 'Understand',
    title: 'Cost map',
    hint: 'The cost over two tuned numbers, with the solvers’ paths. Click to move there.',
    load: () => import('../costMap/CostMap'),
  },
  {
    name: 'solvers',
    group: 'Solvers and models',
    title: 'Compare solvers',
    hint: 'Every solver that applies, on this design: its values and its time.',
    load: () => import('../solvers/CompareSolvers'),
  },
  {
    name: 'orders',
    group: 'Solvers and models',
    title: 'Order sweep',
    hint: 'How low an order can you afford? The best γ of each, and the bound for all.',
    load: () => import('../solvers/OrderSweep'),
  },
  {
    name: 'certificate',
    group: 'Solvers and models',
    title: 'Lyapunov certificate',
    hint: 'Checked matrices that prove the loop’s stability and its norms.',
    onlyAnalyses: true,
    load: () => import('../solvers/Certificate'),
  },
  {
    name: 'workbench',
    group: 'Solvers and models',
    title: 'Matrix inequalities',
    hint: 'Type linear or bilinear matrix inequalities, or open an SDPA file, and solve them.',
    whole: true,
    load: () => import('../workbench/Workbench'),
  },
  {
    name: 'worst-case',
    group: 'Robustness',
    title: 'Worst case',
    hint: 'Where an uncertain design is weakest, and which parameters matter.',
    onlyAnalyses: true,
    load: () => import('../uncertainty/WorstCasePanel'),
  },
  {
    name: 'proof',
    group: 'Robustness',
    title: 'Proof',
    hint: 'Bounds that hold for every loop in the uncertain set, and μ over frequency.',
    onlyAnalyses: true,
    load: () => import('../proof/ProofPanel'),
  },
  {
    name: 'rational-fit',
    group: 'Solvers and models',
    title: 'Rational fit',
    hint: 'A model with states for a measured or irrational plant, and its error.',
    whole: true,
    load: () => import('../data/responses/FitTool'),
  },
  {
    name: 'iqc',
    group: 'Robustness',
    title: 'IQC guarantee',
    hint: 'A proven bound on each gain over the uncertain set, from band-wise multipliers.',
    onlyAnalyses: true,
    load: () => import('../iqc/IqcPanel'),
  },
];
