import type { Source } from './listing';
import { loopData } from './loopData';
import { fileText, indented } from './plainText';
import { pythonClass, pythonHeading } from './python';

const list = (numbers: readonly number[]) => `[${numbers.join(', ')}]`;
const table = (rows: readonly number[][]) => indented(rows.map((row) => `${list(row)},`));

const ROUTINES = `
def eliminate(rows, count):
    """What is left of a matrix after eliminating its first unknowns."""
    for k in range(count):
        best = max(range(k, count), key=lambda i: abs(rows[i][k]))
        rows[k], rows[best] = rows[best], rows[k]
        for i in range(k + 1, len(rows)):
            if rows[i][k]:
                factor = rows[i][k] / rows[k][k]
                rows[i] = [a - factor * b for a, b in zip(rows[i], rows[k])]
    return [row[count:] for row in rows[count:]]


def loop_gain(w):
    """L(jw) of the continuous loop broken at CUT, with exact dead times."""
    n = SIGNALS
    wiring = [[0j] * (n + 1) for _ in range(n + 1)]
    for block in BLOCKS:
        inner = [1j * w] * block["states"] + [cmath.exp(1j * w * t) for t in block["delays"]]
        rows = [list(row) for row in block["matrix"]]
        for k, value in enumerate(inner):
            rows[k][k] -= value
        for i, gains in zip(block["writes"], eliminate(rows, len(inner))):
            for j, gain in zip(block["reads"], gains):
                wiring[n if i == CUT else i][j] += gain
    for k in range(n):
        wiring[k][k] -= 1
    wiring[CUT][n] = 1
    return -eliminate(wiring, n)[0][0]


def margins(points=4000):
    """Gain margins (ratio) and phase margins (degrees) with their frequencies, and Ms."""
    grid = [BAND[0] * (BAND[1] / BAND[0]) ** (k / points) for k in range(points + 1)]
    values = [loop_gain(w) for w in grid]

    def crossings(measure):
        for k in range(points):
            low, high, side = grid[k], grid[k + 1], measure(values[k]) > 0
            if side != (measure(values[k + 1]) > 0):
                for _ in range(45):
                    w = (low + high) / 2
                    low, high = (w, high) if (measure(loop_gain(w)) > 0) == side else (low, w)
                yield w, loop_gain(w)

    k = min(range(points + 1), key=lambda i: abs(1 + values[i]))
    low, high = grid[max(k - 1, 0)], grid[min(k + 1, points)]
    return {
        "gain": [(1 / abs(L), w) for w, L in crossings(lambda L: L.imag) if L.real < 0],
        "phase": [(math.degrees(cmath.phase(-L)), w) for w, L in crossings(lambda L: abs(L) - 1)],
        "Ms": max(1 / abs(1 + loop_gain(low + (high - low) * i / 200)) for i in range(201)),
    }


def simulate():
    """The sampled loop with its limits: at each sample, the time, responses and controls."""
    controller, n = Controller(), len(LAGS)
    columns = [0.0] * (len(PLANT[0]) - 1) + [STEP]
    lines = [collections.deque([0.0] * (lag - 1)) for lag in LAGS]
    times, responses, controls = [], [], []
    for k in range(SAMPLES):
        y = [sum(a * b for a, b in zip(row, columns)) for row in PLANT[n:]]
        u = controller.step(*y[:INPUTS])
        columns[n:-1] = u if isinstance(u, tuple) else [u]
        times.append(k * SAMPLE_TIME)
        responses.append(y[INPUTS:])
        controls.append(columns[n:-1])
        for i, v in enumerate([sum(a * b for a, b in zip(row, columns)) for row in PLANT[:n]]):
            if LAGS[i]:
                lines[i].append(v)
            columns[i] = lines[i].popleft() if LAGS[i] else columns[i] + v
    return times, responses, controls


def main():
    if CUT is not None:
        found = margins()
        for ratio, w in sorted(found["gain"], key=lambda m: abs(math.log(m[0])))[:3]:
            print("Gain margin %.6g at frequency %.6g" % (ratio, w))
        for degrees, w in found["phase"]:
            print("Phase margin %.6g degrees at frequency %.6g" % (degrees, w))
        print("Ms %.6g" % found["Ms"])
    times, responses, controls = simulate()
    print("Responses at time %.6g:" % times[-1], responses[-1])
    try:
        from matplotlib import pyplot
    except ImportError:
        return
    _, (top, bottom) = pyplot.subplots(2, sharex=True)
    top.plot(times, responses)
    top.set_ylabel("Response")
    bottom.step(times, controls, where="post")
    bottom.set(xlabel="Time", ylabel="Control")
    pyplot.show()


if __name__ == "__main__":
    main()`;

/** The whole loop in plain Python: the continuous margins, and the sampled step response. */
export function pythonLoop(source: Source): string {
  const data = loopData(source);
  const blocks = data.blocks.flatMap(({ note, reads, writes, states, delays, rows }) => [
    `# Block ${note}`,
    `{"reads": ${list(reads)}, "writes": ${list(writes)}, "states": ${states}, "delays": ${list(delays)}, "matrix": [`,
    ...table(rows),
    ']},',
  ]);
  return fileText([
    ...pythonHeading(source, 'A control loop in Python'),
    '',
    'import cmath\nimport collections\nimport math',
    '',
    '# The continuous loop. A primed signal is the same one after a converter.',
    ...data.signals.map((name, k) => `# Signal ${k}: ${name}`),
    `SIGNALS = ${data.signals.length}`,
    `CUT = ${data.cut ?? 'None'}  # where the loop is broken`,
    `BAND = ${list(data.band)}  # the frequencies searched, in rad per time unit`,
    '# In a block, [dx/dt; z; outputs] = matrix [x; w; inputs], and w is z after its dead time.',
    'BLOCKS = [',
    ...indented(blocks),
    ']',
    '',
    `# The plant as the controller samples it, under ${data.test}.`,
    '# [v; controller inputs; responses] = PLANT [x; controls; step]. A state with lag 0 grows by',
    '# its v in each sample; any other is its v that many samples ago.',
    `STEP = ${data.step}`,
    `SAMPLES = ${data.samples}`,
    `INPUTS = ${data.inputs}`,
    `LAGS = ${list(data.lags)}`,
    'PLANT = [',
    ...table(data.plant),
    ']',
    '',
    ...pythonClass(source),
    '',
    ROUTINES,
  ]);
}
