% Nonnegative spline
% Fits a cubic spline that is nonnegative everywhere, not only at the data.
% Kočvara and Stingl, PENNON, section 5.5, on data of our own.

n = 8; h = 1/n          % the pieces and their width
j = (1:500)'
t = (j - 0.5)/500
b = cos(4*pi*t) + 1 + 0.5*mod(0.6180339887498949*j, 1) - 0.25

variable P(n,4)         % each piece's coefficients, from the constant up
variables x(n) y(n) z(n) s(n) v(n) w(n)

% A cubic is nonnegative on [0, h] exactly when these exist.
P == [h*s, x - s + 2*h*v, 2*y - 2*v + h*w, z - w]
for i = 1:n
  [x(i) y(i); y(i) z(i)] >= 0
  [s(i) v(i); v(i) w(i)] >= 0
end

% Value, slope and curvature agree at the knots.
ends = [1 0 0; h 1 0; h^2 2*h 1; h^3 3*h^2 3*h]
P(1:n-1, :)*ends == P(2:n, 1:3)

piece = ceil(t/h)
d = t - (piece - 1)*h
fit = sum(P(piece, :) .* [d.^0, d, d.^2, d.^3], 2)

minimize sumsq(fit - b)

plot t, b, fit
