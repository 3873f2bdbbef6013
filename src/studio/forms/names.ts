import { useShallow } from 'zustand/react/shallow';
import type { Design } from '../../design/design';
import { allSignals, isLoose, widthOf } from '../../design/wiringEdits/ports';
import { useDesign } from '../state/designStore';

/** A wider signal's channels are too many for a menu; a file can still name them. */
const MAX_LISTED_CHANNELS = 24;

export const useNames = (select: (design: Design) => string[]): string[] =>
  useDesign(useShallow(({ design }) => select(design)));

export const parameterNames = ({ parameters = {} }: Design): string[] => Object.keys(parameters);
export const blockNames = ({ blocks }: Design): string[] => blocks.map(({ name }) => name);
export const modelNames = ({ models = [] }: Design): string[] => models.map(({ name }) => name);

export const signalNames = (design: Design): string[] =>
  [...allSignals(design)].filter((name) => !isLoose(name));

/** Every signal, each vector followed by its channels. */
export const channelNames = (design: Design): string[] =>
  signalNames(design).flatMap((name) => {
    const width = widthOf(design, name);
    const length = width > 1 && width <= MAX_LISTED_CHANNELS ? width : 0;
    return [name, ...Array.from({ length }, (_, k) => `${name}[${k + 1}]`)];
  });
