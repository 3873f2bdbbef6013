import { accessSync, closeSync, constants, existsSync, openSync, readSync } from 'node:fs';
import { statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Design } from '../design/design';
import { parseDesign } from '../design/text';
import { danglingErrors } from '../design/wiringEdits/ports';
import { InputError, within } from '../lti/inputError';
import { LIMITS } from '../lti/limits';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

function onFile<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(`Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`);
  }
}

/** The first `most` bytes or so. Pipes have no size to ask for beforehand. */
function readAtMost(path: string, most: number): Uint8Array {
  const file = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= most;) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      const length = readSync(file, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(file);
  }
}

/** A file's bytes. Of a larger one than `most`, only enough to show that. */
export const readBytes = (path: string, most: number): Uint8Array =>
  onFile('read', path, () => readAtMost(path, most));

export function readDesignFile(path: string): { design: Design; warnings: string[] } {
  const bytes = readBytes(path, 2 * LIMITS.documentLength);
  const warnings: string[] = [];
  const design = within(path, {}, () => parseDesign(bytes, (warning) => warnings.push(warning)));
  const [dangling] = danglingErrors(design.blocks);
  if (dangling) throw new InputError(`${path}: ${dangling.message}`);
  return { design, warnings };
}

/** Fails before a long computation whose result could not be saved. */
export function requireWritable(path: string): void {
  onFile('write', path, () => accessSync(existsSync(path) ? path : dirname(path), constants.W_OK));
  if (existsSync(path) && statSync(path).isDirectory()) {
    throw new InputError(`Cannot write ${path}: ${REASONS.EISDIR}.`);
  }
}

export const writeText = (path: string, text: string): void =>
  onFile('write', path, () => writeFileSync(path, text));
