export const LANGUAGES = [
  ['c', 'C99'],
  ['st', 'Structured Text'],
  ['python', 'Python'],
  ['matlab', 'MATLAB or Octave'],
  ['python-loop', 'Python, whole loop'],
  ['matlab-loop', 'MATLAB or Octave, whole loop'],
] as const;

export type Language = (typeof LANGUAGES)[number][0];
