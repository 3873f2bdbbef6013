% Writes octave-answers.json: random plants from [w; u] to [z; y], two controls and two measurements each,
% with the least closed-loop norms that hinfsyn and h2syn reach. Run in this folder: octave-cli octave-answers.m
pkg load control
randn('seed', 3);
draw = @(rows, cols) round(100 * randn(rows, cols)) / 100;
answers = {};
for n = 2:6
  [A, B, C, D] = deal(draw(n, n), draw(n, 5), draw(5, n), draw(5, 5));
  % At the optimum itself hinfsyn's controller loses several percent to rounding, so bisect on its level.
  [low, high] = deal(0, 100);
  while high - low > 1e-6 * high
    level = (low + high) / 2;
    try
      [~, loop] = hinfsyn(ss(A, B, C, D), 2, 2, 'method', 'sub', 'gmax', level);
      reached = isstable(loop) && norm(loop, inf, 1e-10) < level * (1 + 1e-6);
    catch
      reached = false;
    end
    if reached, high = level; else, low = level; end
  end
  proper = D;
  proper(1:3, 1:3) = 0;
  [~, quiet] = h2syn(ss(A, B, C, proper), 2, 2);
  answers{end + 1} = struct('A', A, 'B', B, 'C', C, 'D', D, 'hInfinity', high, 'h2', norm(quiet, 2));
end
file = fopen('octave-answers.json', 'w');
fputs(file, jsonencode(answers));
fclose(file);
