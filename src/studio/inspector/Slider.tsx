import { useState } from 'react';
import { useDesign } from '../state/designStore';

const STEPS = 400;
/** A slider without two bounds spans this factor on either side of where it was centred. */
const REACH = 10;

interface Props {
  readonly label: string;
  readonly value: number;
  readonly min?: number;
  readonly max?: number;
  onChange(value: number): void;
}

/** Maps 0…1 to values and back: between two bounds, else around `centre` on a logarithmic scale. */
function scaleOf(centre: number, min: number, max: number) {
  const bounded = Number.isFinite(max - min) && min < max;
  const around = centre === 0 ? [0, 1] : [centre / REACH, centre * REACH];
  const [low, high] = bounded ? [min, max] : around;
  if (!(high / low > REACH && high / low < Infinity)) {
    return {
      at: (share: number) => low + share * (high - low),
      shareOf: (value: number) => (value - low) / (high - low),
    };
  }
  return {
    at: (share: number) => low * (high / low) ** share,
    shareOf: (value: number) => Math.log(value / low) / Math.log(high / low),
  };
}

/** A drag of the slider is one undo step. It re-centres when its value reaches an end. */
export function Slider({ label, value, min = -Infinity, max = Infinity, onChange }: Props) {
  const [centre, setCentre] = useState(value);
  const [held, setHeld] = useState(false);
  const { at, shareOf } = scaleOf(centre, min, max);
  const share = shareOf(value);
  if (!held && !(share > 0.01 && share < 0.99) && centre !== value) setCentre(value);

  function hold() {
    const { beginGesture, endGesture } = useDesign.getState();
    const ended = new AbortController();
    const release = () => {
      ended.abort();
      setHeld(false);
      endGesture();
    };
    for (const event of ['pointerup', 'pointercancel']) {
      addEventListener(event, release, { signal: ended.signal });
    }
    setHeld(true);
    beginGesture();
  }

  return (
    <input
      type="range"
      className="slider"
      aria-label={`${label} slider`}
      aria-valuetext={String(Number(value.toPrecision(4)))}
      max={STEPS}
      value={Math.round(STEPS * share) || 0}
      onPointerDown={(event) => event.button === 0 && hold()}
      onChange={(event) => {
        const chosen = Number(at(event.target.valueAsNumber / STEPS).toPrecision(4));
        onChange(Math.min(Math.max(chosen, min), max));
      }}
    />
  );
}
