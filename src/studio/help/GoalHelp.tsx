import { Prose } from '../math/Prose';
import { GOAL_HELP } from './goalAdvice';

export default function GoalHelp({ type }: { type: string }) {
  return <Prose text={GOAL_HELP[type] ?? ''} />;
}
