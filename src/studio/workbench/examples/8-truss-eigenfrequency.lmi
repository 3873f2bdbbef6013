% Truss of highest eigenfrequency
% Raises the lowest eigenfrequency at a given volume: a bilinear problem.
% After Stingl's thesis on nonlinear semidefinite programs, section 10.1.3.

nodes = [0 0 0 1 1 1 2 2 2      % x
         0 1 2 0 1 2 0 1 2]     % y
bars = [1 1 1 1 2 2 2 2 2 3 3 3 3 4 4 4 4 5 5 5 5 6 6 6 7 8
        4 5 6 8 4 5 6 7 9 4 5 6 8 5 7 8 9 6 7 8 9 7 8 9 8 9]
free = 7:18                     % nodes 1 to 3 are fixed
f = zeros(18, 1); f(16) = -1    % the load pulls node 8 down

variable t(26) in [0, inf]      % the volume of each bar
variable lambda                 % the squared eigenfrequency

K = zeros(18); M = zeros(18)    % stiffness and mass
for i = 1:26
  d = nodes(:, bars(2,i)) - nodes(:, bars(1,i))
  g = [-d; d]/norm(d)
  at = kron(2*bars(:,i), [1; 1]) - [1; 0; 1; 0]
  K(at, at) = K(at, at) + t(i)/sumsq(d)*g*g'
  M(at, at) = M(at, at) + t(i)/2*I
end
K = K(free, free); M = M(free, free)

[1, f(free)'; f(free), K] >= 0
K >= lambda*M
sum(t) <= 32.508                % what a bound of 0.1 needs

maximize lambda

show frequency = sqrt(lambda)
