import { iqcSynthesis } from '../robust/iqc/method';
import { robustly } from '../robust/tuning/method';
import { nonsmooth } from './nonsmooth';

/** It starts from the controller that tuning on scenarios gives. */
export const iqc = iqcSynthesis(robustly(nonsmooth('descent'), 'interleaved'));
