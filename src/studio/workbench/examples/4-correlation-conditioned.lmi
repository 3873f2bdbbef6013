% Nearest correlation matrix, well conditioned
% Also keeps the condition number down to 10.
% Kočvara and Stingl, PENNON, section 5.4.

H = [ 1.00 -0.44 -0.20  0.81 -0.46 -0.05
     -0.44  1.00  0.87 -0.38  0.81 -0.58
     -0.20  0.87  1.00 -0.17  0.65 -0.56
      0.81 -0.38 -0.17  1.00 -0.37 -0.15
     -0.46  0.81  0.65 -0.37  1.00  0.08
     -0.05 -0.58 -0.56 -0.15  0.08  1.00]
kappa = 10

% The bounds are on its eigenvalues.
variable Y(6,6) symmetric in [1, kappa]
variable zeta
start zeta = 2

X = Y/zeta
diag(Y) == zeta

minimize sumsq(X - H)

show X
show eig(X)'
