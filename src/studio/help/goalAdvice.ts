/** For each type of goal, when to use it and how to choose its numbers. Markdown. */
export const GOAL_HELP: Readonly<Record<string, string | undefined>> = {
  step: 'The usual first goal. From the set-point to the output it sets rise time, overshoot and settling; from the plant’s input it bounds the effect of a load. Leave room for the dead time, before which nothing can move. An envelope alone allows a fragile loop, so add a limit on peak sensitivity.',
  impulse:
    'Bounds the response to a short kick of unit area, such as a bump or a dose. It is the slope of the step response, so a lower limit of 0 asks for a step response that never turns back.',
  ramp: String.raw`For set-points that move at a steady rate. It is easiest on the error signal: with one integrator in the loop the error settles at $1/K_v$, where $K_v = \lim_{s \to 0} sL(s)$, and with two it goes to zero.`,
  initial:
    'For a regulator that must bring a displaced plant back to rest. The state is that of one block, so give that block as state space, where you know what each state means.',
  follow: String.raw`Give the response that you would like, such as $1/(\tau s + 1)$, and the largest gap between the two step responses is bounded. Put the plant’s dead time and right-half-plane zeros into the model too: no controller can remove them.`,
  iae: String.raw`$$\int_0^T |y - y_\text{target}|\,dt$$ The usual measure in process control. Use target 0 from the plant’s input for load rejection, and target 1 from the set-point. Minimised alone it gives an aggressive loop, so add a hard limit on peak sensitivity.`,
  ise: String.raw`$$\int_0^T (y - y_\text{target})^2\,dt$$ It punishes large errors and forgives small lasting ones, so it gives a quicker, more oscillatory loop than the absolute error. Add a hard limit on peak sensitivity.`,
  gain: String.raw`$$\max_\omega\ \bar\sigma\big(W(j\omega)\,T(j\omega)\big)$$ The H∞ norm: the most that any sine wave is amplified. From a signal of the loop to itself it is the peak sensitivity $M_s$, and 1.2 to 2 is usual. A weight $W$ makes the limit $\text{max}/|W|$, so it should be large where the gain must be small.`,
  sensitivity: String.raw`$1/M_s$ is the distance from the Nyquist curve to −1. $M_s \le 1.4$ is calm and $M_s \le 2$ is aggressive; the latter guarantees a gain margin of 2 and a phase margin of 29°. A limit on $T$ curbs overshoot and the effect of sensor noise.`,
  tracking:
    'The error may be *steady error* at rest, grows in proportion to frequency until it is about as large as the set-point at the *bandwidth*, and never exceeds *peak error*. The response time is roughly 2 / bandwidth.',
  rejection: String.raw`Asks for $|S(j\omega)| \le 1/\text{attenuation}$ on the band where the disturbance lies. What is pushed down there comes up elsewhere, so pair it with a limit on peak sensitivity.`,
  passivity:
    'A passive response has its phase within ±90° at every frequency, and stays stable in feedback with any strictly passive system. Use it for a robot or an actuator that touches an unknown environment. A response with dead time can be passive only on a band.',
  h2: String.raw`$$\|T\|_2^2 = \frac{1}{2\pi}\int_{-\infty}^{\infty} \operatorname{tr}\big(T^* T\big)\,d\omega$$ For noise and for LQG-like costs. It is finite only if the channel has no direct path, so filter a noise input that has one.`,
  hankel:
    'The largest ratio of the output’s energy after an instant to the input’s energy before it, as a square root. It measures ringing, ignores a direct path, and never exceeds the peak gain.',
  minLoopGain: String.raw`Where $|L|$ is large, disturbances and errors shrink by about that factor. Set a floor below the crossover, such as $\omega_b/s$ on a band of low frequencies. With several loops it holds for the weakest direction.`,
  maxLoopGain:
    'Where $|L|$ is small, noise and unmodelled resonances do no harm. Set a ceiling above the crossover, and leave about a decade between it and any floor: a steeper slope costs phase margin.',
  loopShape: String.raw`Give a crossover frequency for the shape $\omega_c/s$, or a whole shape. Aim below $1/\theta$ for a dead time $\theta$, below half of a right-half-plane zero, and above twice an unstable pole.`,
  coprime: String.raw`McFarlane and Glover’s loop shaping. Choose $W_1$ and $W_2$ so that $W_2 G W_1$ has the gain you want; the margin $\varepsilon$ then says how robustly the controller keeps that shape. The weights are not added to the loop, so the controller must have their integrators and roll-off.`,
  margins:
    'Classical margins change gain or phase alone; a disk margin covers both at once. 6 dB and 35° to 45° are usual. With several signals, *multiloop* lets all channels change together, which is the honest test of a MIMO loop.',
  poles: String.raw`A decay rate $\alpha$ makes every mode fall like $e^{-\alpha t}$, to 2% in about $4/\alpha$. A damping of 0.5 to 0.7 stops ringing, and a largest frequency keeps gains moderate. Poles that the controller cannot move count too.`,
  controllerPoles:
    'A controller of free order may come out unstable or sharply resonant by itself, which is dangerous when the loop opens or the actuator saturates. Make this a hard goal to prevent that. Some plants need an unstable controller.',
  stabilityRadius: String.raw`$$\min_\omega\ \underline\sigma\,(j\omega I - A)$$ Unlike the poles’ positions, it notices a loop that is only barely stable. Make it a hard goal beside goals on bands, which do not see the poles elsewhere.`,
  sparsity:
    'Minimise it, with your performance goals as hard ones, to learn which sensors and actuators matter: entries that are not needed go to zero. Scale the signals first, since all entries count alike. Then lock the zeros and tune again without it.',
};
