import stringify from 'json-stringify-pretty-compact';
import { getNodeValue, parseTree, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { InputError } from '../lti/inputError';
import { LIMITS } from '../lti/limits';
import type { Design } from './design';
import { readDesign } from './read';

function tooLarge(): InputError {
  return new InputError(
    `The design is larger than ${LIMITS.documentLength / 1e6} MB, which is the limit.`,
  );
}

/** Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function lineAndColumn(text: string, offset: number): string {
  const before = text.slice(0, offset).split(/\r\n|\r|\n/);
  return `line ${before.length}, column ${before[before.length - 1].length + 1}`;
}

function checkDepth(text: string): void {
  let [depth, inString] = [0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (inString && character === '\\') i++;
    else if (character === '"') inString = !inString;
    else if (character === '\n') inString = false;
    else if (inString) continue;
    else if (character === ']' || character === '}') depth = Math.max(depth - 1, 0);
    else if ((character === '[' || character === '{') && ++depth > LIMITS.documentDepth) {
      throw new InputError(
        `The file nests deeper than ${LIMITS.documentDepth} levels at ${lineAndColumn(text, i)}. No design needs that.`,
      );
    }
  }
}

const EXPLANATIONS: Record<string, string> = {
  CommaExpected: 'a comma is missing',
  ColonExpected: 'a colon is missing',
  CloseBraceExpected: 'a closing } is missing; the file may be cut short',
  CloseBracketExpected: 'a closing ] is missing; the file may be cut short',
  UnexpectedEndOfString: 'a closing quote is missing; the file may be cut short',
  PropertyNameExpected: 'a field name in double quotes should come',
  ValueExpected: 'a value should come',
  EndOfFileExpected: 'there is text after the end of the design',
};

/** JSON, with the comments and trailing commas that people write by hand. */
export function parseJson(text: string): unknown {
  checkDepth(text);
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    // The round trip gives ordinary objects, as JSON.parse would have.
    if (tree && errors.length === 0) return structuredClone(getNodeValue(tree));
    const [{ error, offset, length }] = errors;
    const explanation =
      EXPLANATIONS[printParseErrorCode(error)] ??
      `${text.slice(offset, offset + Math.min(length, 20))} is not valid. Text needs straight double quotes, and numbers must be finite, with a decimal point`;
    throw new InputError(
      `The file is not valid JSON at ${lineAndColumn(text, offset)}: ${explanation}.`,
    );
  }
}

/** Reads a design file. Throws an `InputError` that names the place of any mistake. */
export function parseDesign(file: string | Uint8Array, warn?: (message: string) => void): Design {
  if (file.length > 2 * LIMITS.documentLength) throw tooLarge();
  const text = (typeof file === 'string' ? file : decodeText(file)).replace(/^\ufeff/, '');
  if (text.length > LIMITS.documentLength) throw tooLarge();
  if (text.trim() === '') throw new InputError('The file is empty. Choose a design file.');
  return readDesign(parseJson(text), warn);
}

/** Numbers of a long list, which would otherwise take a line each. */
const NUMBER_LINES = /^( +)(?:-?\d[\d.e+-]*,?\n +){1,9}-?\d[\d.e+-]*,?$/gm;

/** The text of a design file: readable, with one line for each block and goal that fits. */
export function formatDesign(design: Design): string {
  const text = stringify(design, { maxLength: 160 });
  return `${text.replace(NUMBER_LINES, (lines) => lines.replace(/\n +/g, ' '))}\n`;
}
