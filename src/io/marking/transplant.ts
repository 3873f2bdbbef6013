import { quoted } from '../../design/checkFields';
import type { Design, Parameter } from '../../design/design';
import { controllerNames } from '../../design/lesson';
import { signalRoles } from '../../design/roles';
import { blockType } from '../../loop/blocks';
import type { Block } from '../../loop/blockType';
import { InputError } from '../../lti/inputError';

/** A number, which may hold an "e", or a name. */
const WORD = /[\d.]+(?:e[+-]?\d+)?|[\p{L}_][\p{L}\d_]*/giu;

/** Expressions with the student's values in place of the student's parameters. */
function evaluated(value: unknown, parameters: Readonly<Record<string, Parameter>>): unknown {
  if (Array.isArray(value)) return value.map((entry) => evaluated(entry, parameters));
  if (typeof value !== 'string') return value;
  return value.replace(WORD, (word) =>
    Object.hasOwn(parameters, word) ? `(${parameters[word].value})` : word,
  );
}

const wiringOf = (block: Block) => `${block.in.join(', ')} → ${block.out.join(', ')}`;

/**
 * The student's version of one of the teacher's blocks. What the student wrote is cut loose from
 * all parameters, or a controller could read the uncertain ones, and so know the plant.
 */
function answerFor(asked: Block, { blocks, parameters = {} }: Design): Block {
  const named = blocks.find(({ name }) => name === asked.name);
  const given = [named, ...blocks].find((block) => block && wiringOf(block) === wiringOf(asked));
  if (!given) {
    throw new InputError(
      named
        ? `Block ${asked.name} is wired ${wiringOf(named)}, and the task has it ${wiringOf(asked)}.`
        : `The answer has no block ${quoted(asked.name)}. It may be for another task.`,
    );
  }
  const rewritten = Object.entries(blockType(given).fields)
    .filter(([name, { kind }]) => name in given && kind !== 'choice')
    .filter(([name]) => JSON.stringify(given[name]) !== JSON.stringify(asked[name]))
    .map(([name]) => [name, evaluated(given[name], parameters)]);
  return { ...given, ...Object.fromEntries(rewritten), name: asked.name };
}

function valueFor(name: string, asked: Parameter, { parameters = {} }: Design): Parameter {
  if (!Object.hasOwn(parameters, name)) {
    throw new InputError(
      `The answer has no parameter ${quoted(name)}. It may be for another task.`,
    );
  }
  const [{ value }, [low, high] = [-Infinity, Infinity]] = [parameters[name], asked.range];
  if (value >= low && value <= high) return { ...asked, value };
  throw new InputError(`The parameter ${name} is ${value}, outside its range ${low} to ${high}.`);
}

/** The names of what is taken from an answer. */
export function markedNames(teacher: Design): string[] {
  const names = controllerNames(teacher);
  if (names.length > 0) return names;
  const { controller, plant } = signalRoles(teacher);
  if (controller !== plant) return [controller];
  throw new InputError(
    'Nothing is tuned, so no part is the student’s. Mark the controller as tuned.',
  );
}

/** The teacher's design with the student's controller in it, and nothing else of the student's. */
export function withControllerOf(teacher: Design, answer: Design): Design {
  const names = markedNames(teacher);
  const parameters = Object.entries(teacher.parameters ?? {}).map(([name, parameter]) => [
    name,
    names.includes(name) ? valueFor(name, parameter, answer) : parameter,
  ]);
  return {
    ...teacher,
    parameters: Object.fromEntries(parameters),
    blocks: teacher.blocks.map((b) => (names.includes(b.name) ? answerFor(b, answer) : b)),
  };
}
