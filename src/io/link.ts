import { zlibSync } from 'fflate';
import type { Design } from '../design/design';
import { parseDesign } from '../design/text';
import { InputError } from '../lti/inputError';
import { LIMITS } from '../lti/limits';

const VERSION = 1;

/** What a link can hold. */
type Kind = 'design' | 'workbench';

/** The longest address that Chromium opens. */
export const MAX_LINK_LENGTH = 2_000_000;

/** Packed bytes fed at a time. Each can unpack to at most 1032 times its size. */
const CHUNK = 2048;

const damaged = () =>
  new InputError('The link is cut short or damaged. Copy all of it again, or ask for the file.');

/** The URL fragment that holds a document: `#design1=` or the like, then its JSON, by zlib, in base64url. */
export function toFragment(kind: Kind, content: unknown): string {
  const packed = zlibSync(new TextEncoder().encode(JSON.stringify(content)), { level: 9 });
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  return `#${kind}${VERSION}=${base64.replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '')}`;
}

export const designToFragment = (design: Design): string => toFragment('design', design);

/** Whether a fragment is meant to hold a design, whole or not. */
export const isDesignFragment = (fragment: string): boolean => /^#?design/i.test(fragment);

export const isWorkbenchFragment = (fragment: string): boolean => /^#?workbench/i.test(fragment);

/** Forgives what mail and chat do to a link: line breaks, escapes and trailing punctuation. */
function decode(payload: string): Uint8Array<ArrayBuffer> {
  try {
    const text = decodeURIComponent(payload).replace(/\s/g, '');
    const base64 = text
      .replace(/[.,;:!?)\]>"']{1,8}$/, '')
      .replace(/-/g, '+')
      .replace(/_/g, '/');
    return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  } catch {
    throw damaged();
  }
}

/** The platform's inflater, unlike fflate's, verifies the checksum. */
async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  let offset = 0;
  const source = new ReadableStream<BufferSource>({
    pull: (stream) =>
      offset < packed.length
        ? stream.enqueue(packed.subarray(offset, (offset += CHUNK)))
        : stream.close(),
  });
  const reader = source
    .pipeThrough(new DecompressionStream('deflate'))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  for (let text = ''; ;) {
    const { done, value } = await reader.read().catch(() => Promise.reject(damaged()));
    if (done) return text;
    text += value;
    if (text.length <= LIMITS.documentLength) continue;
    void reader.cancel().catch(() => {});
    throw new InputError(
      `The link unpacks to more than ${LIMITS.documentLength / 1e6} MB, which is the limit.`,
    );
  }
}

/** The JSON text in a URL fragment. Throws an `InputError` that says what is wrong with it. */
export async function fromFragment(kind: Kind, fragment: string): Promise<string> {
  const [prefix, version] = new RegExp(`^#?${kind}(\\d+)(?:=|%3D)`, 'i').exec(fragment) ?? [];
  if (!prefix) throw damaged();
  if (Number(version) > VERSION) {
    throw new InputError('The link was made by a newer Loopwright. Update Loopwright to open it.');
  }
  const text = await inflate(decode(fragment.slice(prefix.length)));
  if (text === '') throw damaged();
  return text;
}

export const fragmentToDesign = async (
  fragment: string,
  warn?: (message: string) => void,
): Promise<Design> => parseDesign(await fromFragment('design', fragment), warn);
