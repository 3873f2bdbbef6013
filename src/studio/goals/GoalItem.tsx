import { ChevronRight, CircleCheck, CircleDashed, CircleX, TrendingDown } from 'lucide-react';
import { memo, useEffect, useRef } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { boundText, isBound } from '../../design/guarantee';
import { describeScenario } from '../../design/uncertainty';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { Problems } from '../forms/Problems';
import { useDesign } from '../state/designStore';
import { useCertificate } from '../state/proofStore';
import { useRun } from '../state/runStore';
import { Evidence } from '../ui/Evidence';
import { useUnits } from '../units';
import { goalFigures } from './goalFigures';
import { GoalForm } from './GoalForm';

const VERDICTS = {
  met: { icon: CircleCheck, words: 'Met' },
  missed: { icon: CircleX, words: 'Not met' },
  unlimited: { icon: TrendingDown, words: 'No limit' },
  off: { icon: CircleDashed, words: 'Off' },
  unknown: { icon: CircleDashed, words: 'Not checked' },
};

/** A goal's result. Value, limit and verdict all come from one report, on the design in the plots. */
function useResult(goal: Goal) {
  const { shown, report, stale } = useRun(
    useShallow(({ shown, report, stale }) => ({ shown, report, stale })),
  );
  const units = useUnits();
  const checked = shown?.goals.find(({ name }) => name === goal.name);
  const found = report?.goals.find(({ name }) => name === goal.name);
  if (goal.off) return { verdict: 'off', text: goalType(goal).label } as const;
  if (stale || !checked || !found)
    return { verdict: 'unknown', text: goalType(goal).label } as const;
  const reading = goalType(checked).reading(checked);
  const unstable = !report?.stable && !Number.isFinite(found.ratio);
  const verdict = unstable || found.met === false ? 'missed' : found.met ? 'met' : 'unlimited';
  const where = [
    found.time !== undefined && `at ${units.time.format(found.time)}`,
    found.frequency !== undefined && `at ${units.frequency.format(found.frequency)}`,
    found.worstAt
      ? `for ${describeScenario({ point: found.worstAt, model: found.model })}`
      : found.model !== undefined && `in ${found.model}`,
  ].filter(Boolean);
  return {
    verdict,
    text: unstable ? 'The loop is unstable' : goalFigures(found, reading, units),
    searched: Boolean(found.worstAt),
    sampled: !unstable && found.basis === 'sampled',
    detail: unstable
      ? ''
      : [where.length > 0 && `Worst ${where.join(' ')}`, found.detail].filter(Boolean).join(' · '),
  } as const;
}

/** What is proven of a goal: by branch and bound, or else by the IQC synthesis that tuned it. */
function useProvenBound({ name }: Goal) {
  const isOwn = (other: { name: string }) => other.name === name;
  const guarantee = useRun(({ outcome }) => outcome?.iqc?.goals.find(isOwn));
  const bounds = useCertificate()?.goals.find(isOwn);
  const atLeast = bounds?.attained === 'upper';
  return bounds?.closed ? { bound: atLeast ? bounds.lower : bounds.upper, atLeast } : guarantee;
}

function Summary({ goal, open }: { goal: Goal; open: boolean }) {
  const { verdict, text, searched, sampled, detail } = useResult(goal);
  const { icon: Icon, words } = VERDICTS[verdict];
  const proof = useProvenBound(goal);
  return (
    <button
      type="button"
      className={`goal-summary ${verdict}`}
      aria-expanded={open}
      onClick={() =>
        useDesign
          .getState()
          .select({ ...useDesign.getState().selection, goal: open ? undefined : goal.name })
      }
    >
      <Icon size={17} aria-hidden />
      <span className="goal-name">
        <strong>{goal.name}</strong>
        {goal.hard && <span className="tag">hard</span>}
      </span>
      <span className="goal-verdict">
        {words}
        {searched && <Evidence kind="found" />}
        {sampled && !searched && (
          <i title="Found on a refined grid, not proven by an algebraic test."> (sampled)</i>
        )}
      </span>
      <ChevronRight size={14} aria-hidden className="chevron" />
      <span className="figures">
        {text}
        {proof && isBound(proof.bound) && (
          <span>
            <Evidence kind="proven" /> {boundText(proof.bound, proof.atLeast)}
          </span>
        )}
        {open && detail && <span>{detail}</span>}
      </span>
    </button>
  );
}

export const GoalItem = memo(function GoalItem({ goal }: { goal: Goal }) {
  const open = useDesign(({ selection }) => selection.goal === goal.name);
  const problems = useDesign((state) => state.problems);
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (open && useDesign.getState().gesture === 'none')
      item.current?.scrollIntoView({ block: 'nearest' });
  }, [open]);
  return (
    <li ref={item} className={open ? 'goal open' : 'goal'} aria-label={goal.name}>
      <Summary goal={goal} open={open} />
      <Problems problems={problems.filter(({ place }) => place.goal === goal.name)} />
      {open && <GoalForm goal={goal} />}
    </li>
  );
});
