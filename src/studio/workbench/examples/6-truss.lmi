% Truss of least volume
% Carries a load with a compliance of 1 at most.
% After Stingl's thesis on nonlinear semidefinite programs, section 10.1.3.

nodes = [0 0 0 1 1 1 2 2 2      % x
         0 1 2 0 1 2 0 1 2]     % y
bars = [1 1 1 1 2 2 2 2 2 3 3 3 3 4 4 4 4 5 5 5 5 6 6 6 7 8
        4 5 6 8 4 5 6 7 9 4 5 6 8 5 7 8 9 6 7 8 9 7 8 9 8 9]
free = 7:18                     % nodes 1 to 3 are fixed
f = zeros(18, 1); f(16) = -1    % the load pulls node 8 down

variable t(26) in [0, inf]      % the volume of each bar

K = zeros(18)                   % stiffness
for i = 1:26
  d = nodes(:, bars(2,i)) - nodes(:, bars(1,i))
  g = [-d; d]/norm(d)
  at = kron(2*bars(:,i), [1; 1]) - [1; 0; 1; 0]
  K(at, at) = K(at, at) + t(i)/sumsq(d)*g*g'
end
K = K(free, free)

[1, f(free)'; f(free), K] >= 0

minimize sum(t)
