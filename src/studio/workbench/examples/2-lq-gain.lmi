% LQ gain
% The optimal state feedback u = Kx, from a bilinear inequality.
% Kočvara and Stingl, PENNON: software for linear and
% nonlinear matrix inequalities, section 4.1.

A = [-1  2
     -3 -4]
B = [1; 1]

variable P(2,2) symmetric
variable K(1,2)

P >= 0
(A + B*K)'*P + P*(A + B*K) + I + K'*K <= 0

minimize trace(P)

show poles = eig(A + B*K)
