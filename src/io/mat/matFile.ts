// Reads the variables of a level 5 MAT file, which MATLAB's `save -v6` and `save -v7` write.
import { Unzlib } from 'fflate';
import { InputError } from '../../lti/inputError';
import { DATA_LIMITS, grouped } from '../dataLimits';
import { feed, Unpacked } from '../unpacking';
import { COMPRESSED, damaged, Elements, MATRIX, textOf } from './elements';
import type { Numbers, Variable } from './variables';

const HEADER = 128;
const CLASS = { cell: 1, struct: 2, object: 3, char: 4, sparse: 5, lastNumeric: 15, opaque: 17 };
const FLAG = { complex: 0x800, logical: 0x200 };

function adler32(bytes: Uint8Array): number {
  let a = 1;
  let b = 0;
  for (let k = 0; k < bytes.length; k++) {
    a = (a + bytes[k]) % 65521;
    b = (b + a) % 65521;
  }
  return b * 0x10000 + a;
}

/** fflate leaves the checksum unchecked, and a damaged number would pass unseen. */
function inflate(packed: Uint8Array, unpacked: Unpacked): Uint8Array {
  const part = unpacked.part();
  try {
    feed(new Unzlib(part.add), packed);
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
  const bytes = part.bytes();
  if (packed.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0) !== adler32(bytes))
    throw damaged();
  return bytes;
}

function readDense(elements: Elements, count: number): Float64Array {
  const values = elements.numbers(count);
  if (values.length < count) throw damaged();
  return values;
}

/** Reads the row indices and column starts, and returns a reader for each part's values. */
function sparseReader(elements: Elements, rows: number, cols: number) {
  const rowOf = elements.numbers(rows * cols);
  const starts = readDense(elements, cols + 1);
  if (starts.some((start, j) => !(start >= (starts[j - 1] ?? 0) && start <= rowOf.length)))
    throw damaged();
  return () => {
    const [values, dense] = [readDense(elements, starts[cols]), new Float64Array(rows * cols)];
    for (let j = 0; j < cols; j++) {
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        if (!(rowOf[k] >= 0 && rowOf[k] < rows)) throw damaged();
        dense[j * rows + rowOf[k]] = values[k];
      }
    }
    return dense;
  };
}

class Reader {
  readonly variables: Variable[] = [];
  private visited = 0;
  private entries = 0;

  constructor(private readonly little: boolean) {}

  /** Reads one array. A field or a cell has its name given, as `path`. */
  array({ type, data }: ReturnType<Elements['next']>, path = '', depth = 0): void {
    if (type !== MATRIX) throw damaged();
    if (++this.visited > DATA_LIMITS.variables) {
      throw new InputError(
        `The MAT file holds more than ${grouped(DATA_LIMITS.variables)} variables, fields and cells, which is the limit. Save only the model: save('plant.mat', 'A', 'B', 'C', 'D', '-v7')`,
      );
    }
    if (data.length === 0) return;
    const elements = new Elements(data, this.little);
    const [flags] = readDense(elements, 1);
    const kind = flags & 0xff;
    const size = kind === CLASS.opaque ? [1, 1] : [...elements.numbers(32)];
    if (size.length < 2 || size.some((n) => !Number.isInteger(n) || n < 0)) throw damaged();
    const stored = elements.text();
    const name = path || stored;
    // MATLAB keeps its objects' contents in a last array without a name.
    if (name === '') return;
    const count = size.reduce((a, b) => a * b);
    const list = (what: string) =>
      void this.variables.push({ name, description: `${size.join('×')} ${what}` });

    if (kind === CLASS.opaque || kind === CLASS.object) {
      if (kind === CLASS.opaque) elements.next();
      const className = elements.text();
      this.variables.push({ name, className, description: `${className} object` });
    } else if (kind === CLASS.cell || kind === CLASS.struct) {
      const what = kind === CLASS.cell ? 'cell' : 'struct';
      if (count === 0 || count > 100 || depth >= DATA_LIMITS.nesting) return list(what);
      this.members(elements, what, name, count, depth + 1);
    } else if (kind === CLASS.char) list('text');
    else if (kind < CLASS.sparse || kind > CLASS.lastNumeric) list('of another class');
    else if (size.length > 3) list('array');
    else if (kind === CLASS.sparse && flags & FLAG.logical) list('sparse logical');
    else if (!this.hasRoom(Math.max(count, ...size))) list('matrix, too large to read');
    else this.matrix(elements, name, size, flags);
  }

  private hasRoom(count: number): boolean {
    if (count > DATA_LIMITS.entries || this.entries + count > DATA_LIMITS.cells) return false;
    this.entries += count;
    return true;
  }

  private matrix(elements: Elements, name: string, size: number[], flags: number): void {
    const [rows, cols, pages = 1] = size;
    const sparse = (flags & 0xff) === CLASS.sparse;
    const part = sparse
      ? sparseReader(elements, rows, cols)
      : () => readDense(elements, rows * cols * pages);
    const [re, im] = [part(), flags & FLAG.complex ? part() : undefined];
    if (size.length > 2) {
      const description = `${size.join('×')} array`;
      return void this.variables.push({ name, description, pages: { size, re, im } });
    }
    const numbers: Numbers = { rows, cols, re, ...(im?.some(Boolean) && { im }) };
    const description = `${rows}×${cols}${sparse ? ' sparse' : ''}${numbers.im ? ' complex' : ''}`;
    this.variables.push({ name, description, numbers });
  }

  private members(elements: Elements, what: string, name: string, count: number, depth: number) {
    if (what === 'cell') {
      for (let k = 1; k <= count; k++) this.array(elements.next(), `${name}{${k}}`, depth);
      return;
    }
    const [length] = readDense(elements, 1);
    const names = elements.next().data;
    for (let k = 1; k <= count; k++) {
      for (let at = 0; at < names.length; at += length) {
        const field = textOf(names.subarray(at, at + length));
        this.array(elements.next(), `${name}${count > 1 ? `(${k})` : ''}.${field}`, depth);
      }
    }
  }
}

function checkHeader(bytes: Uint8Array): { little: boolean } {
  const text = textOf(bytes);
  if (/^MATLAB 7\.3/.test(text) || text.startsWith('HDF', 1)) {
    throw new InputError(
      "This MAT file is of version 7.3, which is HDF5 inside. In MATLAB, load it and save it readably: save('plant.mat', '-v7')",
    );
  }
  const order = textOf(bytes.subarray(HEADER - 2, HEADER));
  if (order === 'IM' || order === 'MI') return { little: order === 'IM' };
  if (text.startsWith('MATLAB')) throw damaged();
  throw new InputError(
    "This is not a MAT file of level 5. In MATLAB or Octave, load it and save it readably: save('-v7', 'plant.mat')",
  );
}

export function readMatFile(bytes: Uint8Array): Variable[] {
  const { little } = checkHeader(bytes);
  const [reader, unpacked] = [new Reader(little), new Unpacked()];
  for (const file = new Elements(bytes.subarray(HEADER), little); !file.done;) {
    const element = file.next();
    const packed = element.type === COMPRESSED;
    reader.array(packed ? new Elements(inflate(element.data, unpacked), little).next() : element);
  }
  return reader.variables;
}
