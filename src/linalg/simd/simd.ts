import binary from './kernels.as';

/** The exports of kernels.as. Arrays are given by their byte address in `memory`; 0 means none. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  multiply(a: number, b: number, c: number, rows: number, inner: number, cols: number): void;
  reflectBothSides(
    h: number,
    n: number,
    basis: number,
    v: number,
    work: number,
    k: number,
    end: number,
  ): void;
  reflectThreeRows(
    count: number,
    at: number,
    stride: number,
    tau: number,
    y: number,
    z: number,
  ): void;
  reflectThreeColumns(
    count: number,
    at: number,
    stride: number,
    tau: number,
    y: number,
    z: number,
  ): void;
  schurComplement(
    a: number,
    diagonal: number,
    n: number,
    bandwidth: number,
    size: number,
    border: number,
    cols: number,
    work: number,
  ): void;
  tridiagonalGram(
    re: number,
    im: number,
    n: number,
    length: number,
    between: number,
    along: number,
    work: number,
  ): number;
}

/** The order from which the kernels repay the copying to and from their memory. */
export const SIMD_ORDER = 16;

const PAGE = 65536;
/** The number of doubles at the start of the memory that `borrow` leaves alone. */
const RESERVED = 8192;

let enabled = true;
let lastBorrower: object | undefined;

/** Gives a module's exports when first asked, or null where the browser or the page's policy forbids it. */
export function kernelLoader<Exports>(base64: string): () => Exports | null {
  let loaded: Exports | null | undefined;
  return () => {
    if (loaded === undefined) {
      try {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        loaded = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
      } catch {
        loaded = null;
      }
    }
    return enabled ? loaded : null;
  };
}

export const simdKernels = kernelLoader<Kernels>(binary);

/** Runs `task` on the TypeScript kernels alone, for comparison. */
export function withoutSimd<T>(task: () => T): T {
  enabled = false;
  try {
    return task();
  } finally {
    enabled = true;
  }
}

/** Arrays of these lengths in the kernels' memory, not cleared. They last until the next call. */
export function borrow(
  { memory }: Pick<Kernels, 'memory'>,
  lengths: readonly number[],
  borrower?: object,
): Float64Array[] {
  lastBorrower = borrower;
  let end = 8 * RESERVED;
  const addresses = lengths.map((length) => {
    const address = end;
    end += 64 * Math.ceil(length / 8);
    return address;
  });
  if (end > memory.buffer.byteLength)
    memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE));
  return lengths.map((length, k) => new Float64Array(memory.buffer, addresses[k], length));
}

let reserved = new Float64Array(0);

/** The reserved part of the memory, for quick kernels that run between the calls of a borrower. */
export function reservedMemory(kernels: Kernels): Float64Array {
  // When the memory grows, arrays on it become empty.
  if (reserved.length === 0) {
    if (kernels.memory.buffer.byteLength === 0) borrow(kernels, []);
    reserved = new Float64Array(kernels.memory.buffer, 0, RESERVED);
  }
  return reserved;
}

/** Whether the arrays last lent to `borrower` are still as it left them. */
export const borrowedBy = (borrower: object): boolean => lastBorrower === borrower;

/** Runs `task` on copies of `arrays` in the kernels' memory, and copies them back. */
export function inKernelMemory(
  kernels: Pick<Kernels, 'memory'>,
  arrays: readonly Float64Array[],
  task: (copies: Float64Array[]) => void,
): void {
  const copies = borrow(
    kernels,
    arrays.map((array) => array.length),
  );
  copies.forEach((copy, k) => copy.set(arrays[k]));
  task(copies);
  copies.forEach((copy, k) => arrays[k].set(copy));
}
