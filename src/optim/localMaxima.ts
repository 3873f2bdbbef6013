export interface Maximum {
  readonly position: number;
  readonly value: number;
  /** Whether it lies at the first or last node. */
  readonly atEdge: boolean;
}

const GOLDEN = 0.381966;

/** Safeguarded parabolic search, from a < b < c with f(b) at least f(a) and f(c). */
function refine(f: (x: number) => number, xs: readonly number[], fs: readonly number[]): Maximum {
  let [a, b, c] = xs;
  let [fa, fb, fc] = fs;
  // The parabola goes through the three best points, which need not be the bracket.
  let [w, fw, v, fv] = fa > fc ? [a, fa, c, fc] : [c, fc, a, fa];
  let [last, beforeLast] = [c - a, c - a];
  for (let i = 0; i < 60 && fb - Math.min(fa, fc) > 1e-13 * Math.abs(fb); i++) {
    const slopeW = (fw - fb) / (w - b);
    const bend = (slopeW - (fv - fb) / (v - b)) / (w - v);
    let step = 0.5 * (w - b - slopeW / bend);
    const parabolic =
      bend < 0 && b + step > a && b + step < c && Math.abs(step) < 0.5 * Math.abs(beforeLast);
    if (parabolic && i > 1 && -bend * step * step <= 1e-12 * Math.abs(fb)) break;
    if (!parabolic || step === 0) step = GOLDEN * (c - b > b - a ? c - b : a - b);
    [beforeLast, last] = [last, parabolic ? step : step / GOLDEN];
    const x = b + step;
    if (x === b) break;
    const fx = f(x);
    if (fx > fb) {
      if (x > b) [a, fa] = [b, fb];
      else [c, fc] = [b, fb];
      [v, fv, w, fw, b, fb] = [w, fw, b, fb, x, fx];
    } else {
      if (x > b) [c, fc] = [x, fx];
      else [a, fa] = [x, fx];
      if (fx > fw) [v, fv, w, fw] = [w, fw, x, fx];
      else if (fx > fv) [v, fv] = [x, fx];
    }
  }
  return { position: b, value: fb, atEdge: false };
}

/**
 * The `most` highest local maxima of f between the first and last of the sorted `nodes`, highest
 * first. The nodes must be close enough to show each maximum; it is then refined to full accuracy.
 */
export function localMaxima(
  f: (x: number) => number,
  nodes: readonly number[],
  most = 40,
  values: readonly number[] = nodes.map((x) => f(x)),
): Maximum[] {
  const end = nodes.length - 1;
  const found: number[] = [];
  for (let i = 0; i <= end; i++) {
    const rising = i === 0 || values[i] > values[i - 1];
    if (rising && (i === end || values[i] >= values[i + 1])) found.push(i);
  }
  const sharpen = (i: number): Maximum => {
    const here = { position: nodes[i], value: values[i], atEdge: i === 0 || i === end };
    if (end === 0 || !Number.isFinite(here.value)) return here;
    if (!here.atEdge) return refine(f, nodes.slice(i - 1, i + 2), values.slice(i - 1, i + 2));
    const inside = nodes[i] + 1e-3 * (nodes[i === 0 ? 1 : i - 1] - nodes[i]);
    const value = f(inside);
    if (!(value > here.value + 1e-14 * Math.abs(here.value))) return here;
    const low = Math.min(i, end - 1);
    return refine(f, [nodes[low], inside, nodes[low + 1]], [values[low], value, values[low + 1]]);
  };
  return found
    .sort((i, j) => values[j] - values[i])
    .slice(0, most)
    .map(sharpen)
    .sort((a, b) => b.value - a.value);
}
