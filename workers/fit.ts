import { expose } from 'comlink';
import { fitsOf } from '../src/io/responses/fitBlock';

const fitter = { fit: fitsOf };

export type Fitter = typeof fitter;

expose(fitter);
