import { expose } from 'comlink';
import { fitVariants } from '../src/io/responses/fitBlock';

const fitter = { fit: fitVariants };

export type Fitter = typeof fitter;

expose(fitter);
