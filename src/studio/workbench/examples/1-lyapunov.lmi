% Lyapunov matrix
% Proves that dx/dt = A x is stable, by the energy x'Px.

A = [-1  2
     -3 -4]

variable P(2,2) symmetric

P >= I
A'*P + P*A < 0

minimize trace(P)
