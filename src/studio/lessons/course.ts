import { example, type Example } from '../examples/catalogue';

/** The designs in public/lessons, in the order of a course. An id is part of a link, and so stays. */
export const COURSE: readonly Example[] = [
  example(
    'pid',
    'What P, I and D do',
    'Add one term at a time, and then tune all three by hand.',
    'Routh’s stability test',
  ),
  example(
    'margins',
    'Margins and Nyquist’s criterion',
    'Count encirclements on an unstable plant, and keep away from −1.',
    'Nyquist’s criterion',
  ),
  example(
    'waterbed',
    'The waterbed effect',
    'Push the sensitivity down in one band, and watch it rise in another.',
    'Bode’s sensitivity integral',
  ),
  example(
    'limits',
    'Limits from delay and zeros',
    'Why dead time and an inverse response cap the bandwidth.',
    'The interpolation constraint S(z) = 1',
  ),
  example(
    'mixed-sensitivity',
    'Mixed sensitivity',
    'Trade tracking against effort and noise by moving weights.',
    'H∞ design with a fixed order',
  ),
  example(
    'coupling',
    'Loop shaping and MIMO coupling',
    'Shape singular values, and stop two loops from disturbing each other.',
    'Bristol’s relative gain array',
  ),
  example(
    'uncertainty',
    'Uncertainty, the worst case and μ',
    'Find the plant that breaks your loop, and prove that none is left.',
    'Doyle’s structured singular value',
  ),
  example(
    'nonsmooth',
    'Why the problem is nonsmooth',
    'See the creases of the cost over two gains, and how solvers cross them.',
    'Apkarian and Noll, Nonsmooth H∞ synthesis',
  ),
];
