import katex, { type KatexOptions } from 'katex';
import katexStyles from 'katex/dist/katex.min.css?raw';
import { useLayoutEffect, useRef } from 'react';
import './math.css';

// KaTeX's own font rules would put sixty font files into the site; math.css names those we use.
const sheet = new CSSStyleSheet();
sheet.replaceSync(katexStyles.replace(/@font-face\{[^}]*\}/g, ''));
document.adoptedStyleSheets.push(sheet);

/** A formula shrinks to this fraction of its size to fit, and then scrolls. */
const SMALLEST = 0.62;

interface Props {
  readonly tex: string;
  /** What a screen reader says. Without it, the formula is decoration. */
  readonly label?: string;
  /** Takes a line of its own, and shrinks to the width there is. */
  readonly fit?: boolean;
  /** A lesson's own TeX, which screen readers get as MathML. */
  readonly authored?: boolean;
}

/** No links or styles, and bounds on sizes and on the work of expanding macros. */
const UNTRUSTED = {
  trust: false,
  maxExpand: 1000,
  maxSize: 20,
  strict: 'ignore',
  throwOnError: false,
  errorColor: 'var(--bad)',
} as const;

/** A macro of the author's own could multiply a long text a thousand times. */
const DEFINITION = /\\([gex]?def|(future)?let|(re)?newcommand|providecommand)(?![a-z])/i;

/** What cannot be typeset is shown as it was written. */
function typeset(tex: string, formula: HTMLElement, options: KatexOptions): void {
  formula.textContent = tex;
  if (DEFINITION.test(tex)) return;
  try {
    katex.render(tex, formula, { ...UNTRUSTED, ...options });
  } catch {
    // Nested too deeply for the stack.
    formula.textContent = tex;
  }
}

function shrinkToFit(formula: HTMLElement, line: HTMLElement): void {
  formula.style.fontSize = '';
  const scale = (line.clientWidth - 4) / formula.offsetWidth;
  if (scale < 1) formula.style.fontSize = `${Math.max(scale, SMALLEST)}em`;
}

/** Typesets TeX. Users' words must come through `text` or `nameTex`, which escape them. */
export function Tex({ tex, label, fit = false, authored = false }: Props) {
  const ref = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const formula = ref.current;
    if (!formula) return;
    typeset(tex, formula, {
      output: authored ? 'htmlAndMathml' : 'html',
      displayMode: authored && fit,
    });
    const line = formula.parentElement;
    if (!fit || !line) return;
    let width = 0;
    const refit = () => shrinkToFit(formula, line);
    const observer = new ResizeObserver(() => {
      if (line.clientWidth !== width) requestAnimationFrame(refit);
      width = line.clientWidth;
    });
    refit();
    observer.observe(line);
    void document.fonts.ready.then(refit);
    return () => observer.disconnect();
  }, [tex, fit, authored]);
  const role =
    label === undefined ? { 'aria-hidden': true } : { role: 'math', 'aria-label': label };
  const formula = <span ref={ref} className="tex" {...(!authored && role)} />;
  return fit ? <span className="tex-fit">{formula}</span> : formula;
}
