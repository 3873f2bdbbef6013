import type { Source } from './listing';
import { loopData } from './loopData';
import { matlabFunction, matlabHeading } from './matlab';
import { fileText, indented } from './plainText';

const list = (numbers: readonly number[]) => `[${numbers.join(', ')}]`;
const counted = (indices: readonly number[]) => list(indices.map((k) => k + 1));
const table = (rows: readonly number[][]) => indented(rows.map((row) => row.join(', ')));

const MAIN = `
if ~isempty(loop.cut)
    result = margins(loop);
    [~, order] = sort(abs(log(result.gain(:, 1))));
    for k = order(1:min(3, end))'
        fprintf('Gain margin %.6g at frequency %.6g\\n', result.gain(k, :));
    end
    for k = 1:size(result.phase, 1)
        fprintf('Phase margin %.6g degrees at frequency %.6g\\n', result.phase(k, :));
    end
    fprintf('Ms %.6g\\n', result.Ms);
end
[result.times, result.responses, result.controls] = simulate(plant);
if nargout == 0
    subplot(2, 1, 1); plot(result.times, result.responses); ylabel('Response');
    subplot(2, 1, 2); stairs(result.times, result.controls); ylabel('Control'); xlabel('Time');
end`;

const routines = (controller: string) => `
function L = loop_gain(loop, w)
    % L(jw) of the continuous loop broken at loop.cut, with exact dead times.
    wiring = zeros(loop.signals);
    for k = 1:numel(loop.blocks)
        block = loop.blocks{k};
        inner = [1i * w * ones(1, block.states), exp(1i * w * block.delays)];
        n = numel(inner);
        M = block.matrix;
        wiring(block.writes, block.reads) = M(n+1:end, n+1:end) ...
            + M(n+1:end, 1:n) * ((diag(inner) - M(1:n, 1:n)) \\ M(1:n, n+1:end));
    end
    back = wiring(loop.cut, :);
    wiring(loop.cut, :) = 0;
    I = eye(loop.signals);
    L = -back * ((I - wiring) \\ I(:, loop.cut));
end

function found = margins(loop)
    % Gain margins (ratio) and phase margins (degrees) beside their frequencies, and Ms.
    L = @(w) arrayfun(@(at) loop_gain(loop, at), w);
    w = logspace(log10(loop.band(1)), log10(loop.band(2)), 4001)';
    values = L(w);
    exactly = optimset('TolX', 1e-14 * loop.band(1));
    solve = @(f, ks) reshape(arrayfun(@(k) fzero(f, w(k:k+1), exactly), ks), [], 1);
    at = solve(@(x) imag(L(x)), find(diff(imag(values) > 0) & real(values(2:end)) < 0));
    found.gain = [1 ./ abs(L(at)), at];
    at = solve(@(x) abs(L(x)) - 1, find(diff(abs(values) > 1)));
    found.phase = [angle(-L(at)) * 180 / pi, at];
    [~, k] = min(abs(1 + values));
    found.Ms = 1 / min(abs(1 + L(linspace(w(max(k - 1, 1)), w(min(k + 1, end)), 201))));
end

function [times, responses, controls] = simulate(plant)
    % The sampled loop with its limits: a row for each sample.
    c = ${controller}();
    n = numel(plant.lags);
    x = [zeros(size(plant.matrix, 2) - 1, 1); plant.step];
    rates = zeros(n, plant.samples);
    times = (0:plant.samples - 1)' * plant.sample_time;
    responses = zeros(plant.samples, size(plant.matrix, 1) - n - plant.inputs);
    controls = zeros(plant.samples, numel(x) - n - 1);
    for k = 1:plant.samples
        y = plant.matrix(n+1:end, :) * x;
        sampled = num2cell(y(1:plant.inputs));
        [c, u] = ${controller}(c, sampled{:});
        x(n+1:end-1) = u;
        responses(k, :) = y(plant.inputs+1:end);
        controls(k, :) = u;
        rates(:, k) = plant.matrix(1:n, :) * x;
        for i = 1:n
            if plant.lags(i) == 0
                x(i) = x(i) + rates(i, k);
            elseif k >= plant.lags(i)
                x(i) = rates(i, k + 1 - plant.lags(i));
            end
        end
    end
end
`;

/** The name of a whole-loop script, from that of its controller. */
export const loopName = (controller: string): string => controller.replace(/controller$/, 'loop');

/** The whole loop as a function file for MATLAB or Octave, which needs no toolbox. */
export function matlabLoop(source: Source): string {
  const data = loopData(source);
  const blocks = data.blocks.flatMap(({ note, reads, writes, states, delays, rows }, k) => [
    `% Block ${note}`,
    `loop.blocks{${k + 1}} = struct('reads', ${counted(reads)}, 'writes', ${counted(writes)}, 'states', ${states}, 'delays', ${list(delays)});`,
    `loop.blocks{${k + 1}}.matrix = [`,
    ...table(rows),
    '];',
  ]);
  return fileText([
    ...matlabHeading(source, 'A control loop for MATLAB or Octave'),
    '',
    `function result = ${loopName(source.name)}()`,
    ...indented([
      '% Prints the margins, and plots the step response unless the result is asked for.',
      '',
      '% The continuous loop. A primed signal is the same one after a converter.',
      ...data.signals.map((name, k) => `% Signal ${k + 1}: ${name}`),
      `loop.signals = ${data.signals.length};`,
      `loop.cut = ${data.cut === undefined ? '[]' : data.cut + 1};  % where the loop is broken`,
      `loop.band = ${list(data.band)};  % the frequencies searched, in rad per time unit`,
      '% In a block, [dx/dt; z; outputs] = matrix [x; w; inputs], and w is z after its dead time.',
      ...blocks,
      '',
      `% The plant as the controller samples it, under ${data.test}.`,
      '% [v; controller inputs; responses] = matrix [x; controls; step]. A state with lag 0 grows',
      '% by its v in each sample; any other is its v that many samples ago.',
      `plant.step = ${data.step};`,
      `plant.samples = ${data.samples};`,
      `plant.sample_time = ${source.sampling.sampleTime};`,
      `plant.inputs = ${data.inputs};`,
      `plant.lags = ${list(data.lags)};`,
      'plant.matrix = [',
      ...table(data.plant),
      '];',
      MAIN,
    ]),
    'end',
    routines(source.name),
    ...matlabFunction(source),
  ]);
}
