import { counted, InputError } from '../lti/inputError';
import { plainText } from './numberText';

const SEPARATORS = /[\s,;{}()]+/;
const COMMENT = /["*#%=\x1a]/; // eslint-disable-line no-control-regex -- DOS ends a file with Ctrl-Z.
const PLAIN = /^[-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?$/i;
/** Fortran writes D for E, and drops the letter from an exponent of three digits. */
const NUMBER = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([-+]?\d+)|([-+]\d{3}))?$/i;

/** Squares of the data must stay finite. */
const LARGEST = 1e100;

function numberOf(word: string): number {
  if (PLAIN.test(word)) return Number(word);
  const match = NUMBER.exec(word);
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
}

/** The numbers on the lines of an SDPA file, without comments and punctuation. */
export class Lines {
  /** The number, from 1, and the text of the line last read. */
  number = 0;
  text = '';
  private readonly source: string;
  private readonly ends = /\r\n?|\n|$/g;
  private at = 0;
  private started = false;

  constructor(source: string) {
    this.source = plainText(source);
    if (this.source.trim() === '') throw new InputError('The file is empty.');
  }

  fail(message: string, line = this.number): never {
    throw new InputError(`Line ${line}: ${message}`);
  }

  /** The next line that has numbers. Words may follow the first `wanted` numbers, as a label. */
  next(wanted = Infinity): number[] | undefined {
    while (this.at < this.source.length) {
      this.ends.lastIndex = this.at;
      const end = this.ends.exec(this.source)?.index ?? this.source.length;
      this.text = this.source.slice(this.at, end);
      this.at = Math.max(this.ends.lastIndex, end + 1);
      this.number++;
      const numbers = this.numbers(wanted);
      if (numbers.length > 0) return numbers;
    }
    return undefined;
  }

  /** A positive whole number on a line of its own. */
  count(what: string): number {
    const numbers = this.next(1);
    if (!numbers && !this.started)
      this.fail(`${what} should stand here, or after comments. Is this an SDPA sparse file?`, 1);
    if (!numbers) this.fail(`the file ends before ${what}.`);
    this.started = true;
    if (numbers.length > 1 || !Number.isInteger(numbers[0]) || numbers[0] < 1)
      this.fail(`expected ${what}: one whole number above 0.`);
    return numbers[0];
  }

  /** So many numbers, which may run over several lines. */
  list(count: number, noun: string): number[] {
    const list: number[] = [];
    for (let first = 0; list.length < count;) {
      const numbers = this.next(count - list.length);
      const found = `expected ${counted(count, noun)}, but found`;
      if (!numbers) this.fail(`${found} ${list.length} before the file ends.`);
      first ||= this.number;
      if (list.length + numbers.length > count)
        this.fail(`${found} ${list.length || numbers.length}.`, first);
      for (const number of numbers) list.push(number);
    }
    return list;
  }

  private numbers(wanted: number): number[] {
    const numbers: number[] = [];
    for (const word of this.text.split(COMMENT, 1)[0].split(SEPARATORS)) {
      if (word === '') continue;
      const number = numberOf(word);
      if (Math.abs(number) <= LARGEST) numbers.push(number);
      else if (Number.isFinite(number))
        this.fail(`${word.slice(0, 30)} is too large to compute with. Rescale the problem.`);
      // A title above the header need not be marked as a comment.
      else if (numbers.length >= wanted || (!this.started && /^\p{L}/u.test(word))) break;
      else this.fail(`"${word.slice(0, 30)}" is not a finite number.`);
    }
    return numbers;
  }
}
