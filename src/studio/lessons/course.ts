import type { Example } from '../examples/catalogue';

const lesson = (id: string, title: string, description: string, source: string): Example => ({
  id,
  title,
  description,
  source,
});

/** The designs in public/lessons, in the order of a course. An id is part of a link, and so stays. */
export const COURSE: readonly Example[] = [
  lesson(
    'pid',
    'What P, I and D do',
    'Add one term at a time, and then tune all three by hand.',
    'Routh’s stability test',
  ),
  lesson(
    'margins',
    'Margins and Nyquist’s criterion',
    'Count encirclements on an unstable plant, and keep away from −1.',
    'Nyquist’s criterion',
  ),
  lesson(
    'waterbed',
    'The waterbed effect',
    'Push the sensitivity down in one band, and watch it rise in another.',
    'Bode’s sensitivity integral',
  ),
  lesson(
    'limits',
    'Limits from delay and zeros',
    'Why dead time and an inverse response cap the bandwidth.',
    'The interpolation constraint S(z) = 1',
  ),
  lesson(
    'mixed-sensitivity',
    'Mixed sensitivity',
    'Trade tracking against effort and noise by moving weights.',
    'H∞ design with a fixed order',
  ),
  lesson(
    'coupling',
    'Loop shaping and MIMO coupling',
    'Shape singular values, and stop two loops from disturbing each other.',
    'Bristol’s relative gain array',
  ),
  lesson(
    'uncertainty',
    'Uncertainty, the worst case and μ',
    'Find the plant that breaks your loop, and prove that none is left.',
    'Doyle’s structured singular value',
  ),
  lesson(
    'nonsmooth',
    'Why the problem is nonsmooth',
    'See the creases of the cost over two gains, and how solvers cross them.',
    'Apkarian and Noll, Nonsmooth H∞ synthesis',
  ),
];
