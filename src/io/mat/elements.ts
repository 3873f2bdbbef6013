// The tagged elements of which a level 5 MAT file is made (MathWorks, "MAT-File Format").
import { InputError } from '../../lti/inputError';

export const damaged = (): InputError =>
  new InputError('The MAT file is damaged or cut short. Copy or save it again.');

export const MATRIX = 14;
export const COMPRESSED = 15;

type Getter = (view: DataView, at: number, little: boolean) => number;

/** By type: the bytes of one number, and how to read it. */
const NUMERIC: Record<number, readonly [number, Getter] | undefined> = {
  1: [1, (view, at) => view.getInt8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at, little) => view.getInt16(at, little)],
  4: [2, (view, at, little) => view.getUint16(at, little)],
  5: [4, (view, at, little) => view.getInt32(at, little)],
  6: [4, (view, at, little) => view.getUint32(at, little)],
  7: [4, (view, at, little) => view.getFloat32(at, little)],
  9: [8, (view, at, little) => view.getFloat64(at, little)],
  12: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
  13: [8, (view, at, little) => Number(view.getBigUint64(at, little))],
};

export const textOf = (bytes: Uint8Array): string =>
  new TextDecoder().decode(bytes.subarray(0, 100)).split('\0')[0];

const viewOf = ({ buffer, byteOffset, length }: Uint8Array) =>
  new DataView(buffer, byteOffset, length);

/** Reads the elements of a stretch of bytes in turn, and never beyond it. */
export class Elements {
  private at = 0;
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    readonly little: boolean,
  ) {
    this.view = viewOf(bytes);
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  next(): { type: number; data: Uint8Array } {
    const { at, view, little, bytes } = this;
    if (at + 8 > bytes.length) throw damaged();
    const word = view.getUint32(at, little);
    // Up to four bytes of data share eight with their tag.
    const small = word >>> 16;
    const [type, start, size] = small
      ? [word & 0xffff, at + 4, small]
      : [word, at + 8, view.getUint32(at + 4, little)];
    if (small > 4 || start + size > bytes.length) throw damaged();
    this.at = small ? at + 8 : start + (type === COMPRESSED ? size : 8 * Math.ceil(size / 8));
    return { type, data: bytes.subarray(start, start + size) };
  }

  text(): string {
    return textOf(this.next().data);
  }

  /** The next element's numbers, or the first `most` of them. */
  numbers(most: number): Float64Array {
    const { type, data } = this.next();
    const format = NUMERIC[type];
    if (!format) throw damaged();
    const [[size, get], view] = [format, viewOf(data)];
    const count = Math.min(Math.floor(data.length / size), most);
    return new Float64Array(count).map((_, k) => get(view, k * size, this.little));
  }
}
