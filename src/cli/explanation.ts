import type { Design } from '../design/design';
import { explain, type Explanation } from '../views/explain/explain';
import * as wording from '../views/explain/wording';

/** About two seconds of trial tunings. */
const BUDGET = 2e6;

function formatIn({ timeUnit = 's' }: Design): wording.Format {
  const time = timeUnit.slice(0, 20);
  const symbols = { time, frequency: `rad/${time}`, rate: `1/${time}`, dB: 'dB', degrees: 'deg' };
  return (value, unit) =>
    `${Number(value.toPrecision(3))}${unit && unit !== 'gain' ? ` ${symbols[unit]}` : ''}`;
}

function linesOf(explanation: Explanation, format: wording.Format): string[] {
  const { multipliers, cures } = explanation;
  const goals = multipliers?.bindings.map((binding) => {
    const places = binding.places.map((place) => wording.placeText(place, format)).join(', ');
    return `${binding.goal}${places && `, at ${places}`}. ${wording.priceText(multipliers, binding)}`;
  });
  const reasons = [...(goals ?? []), ...wording.otherLimits(explanation, format)];
  const tried = cures.map(
    (cure) => `${wording.cureLabel(cure, format)}. ${wording.cureResult(cure)}`,
  );
  const indented = (lines: (string | undefined)[]) =>
    lines.flatMap((line) => (line ? `  ${line}` : []));
  return [
    '',
    wording.headline(explanation),
    ...indented(reasons),
    'What would help:',
    ...indented([...tried, wording.curesNote(explanation)]),
    wording.LOCAL,
  ];
}

/** Why a tuned design misses its goals: as lines of text, and as data without the cured designs. */
export async function explanationOf(design: Design) {
  let last: Explanation | undefined;
  for await (last of explain(design, BUDGET));
  if (!last) return undefined;
  const format = formatIn(design);
  const { multipliers, limits, cures } = last;
  return {
    lines: linesOf(last, format),
    data: {
      summary: wording.headline(last),
      bindings: multipliers?.bindings ?? [],
      bounds: multipliers?.pressed ?? [],
      limits,
      cures: cures.map((cure) => ({
        change: wording.cureLabel(cure, format),
        achieves: cure.achieves,
      })),
    },
  };
}
