/** The sizes beyond which a design is refused. */
export const LIMITS = {
  /** Characters in one expression. */
  expressionLength: 10_000,
  /** Brackets, signs and powers nested in one expression. */
  expressionDepth: 64,
  /** Degree of one transfer function. */
  degree: 100,
  /** Dead times in the whole loop. */
  delays: 64,
  /** Frequencies of one measured response. */
  samples: 20_000,
  /** States in the whole loop. */
  states: 600,
  /** Scalar signals in the whole loop. */
  signals: 2000,
  /** Tuned numbers. */
  variables: 2000,
  blocks: 200,
  goals: 100,
  models: 200,
  parameters: 200,
  /** Corners in one side of an envelope, or in one template. */
  corners: 1000,
  /** Characters in a design file or an unpacked link. */
  documentLength: 20_000_000,
  /** Nesting of arrays and objects in a design file. */
  documentDepth: 32,
  /** A lesson's steps, the buttons of one step, and the characters of one text. */
  lessonSteps: 50,
  lessonButtons: 12,
  lessonText: 10_000,
} as const;
