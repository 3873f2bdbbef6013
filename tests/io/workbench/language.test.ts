import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../../src/io/workbench/language/check';
import { LIMITS } from '../../../src/io/workbench/language/limits';
import { parse } from '../../../src/io/workbench/language/parse';
import { prepare } from '../../../src/io/workbench/prepare';
import { fromRows, toRows } from '../../../src/linalg/matrix';
import { InputError } from '../../../src/lti/inputError';
import { exampleText, tried } from './support';

const SETUP = 'A = [1 2; 3 4]; v = [5 6 7]\n';

function valueOf(text) {
  const { shown, problems } = check(parse(`${SETUP}show ${text}`), new Map());
  expect(problems).toEqual([]);
  return JSON.stringify(toRows(shown[0].value).map((row) => row.map((x) => +x.toFixed(9))));
}

describe('expressions', () => {
  it.each([
    ['-2^2', '[[-4]]'],
    ['2^-1', '[[0.5]]'],
    ['2^3^2', '[[64]]'],
    ['1/2*4', '[[2]]'],
    ['[1 -2]', '[[1,-2]]'],
    ['[1 - 2]', '[[-1]]'],
    ['[1, -2 +3]', '[[1,-2,3]]'],
    ['[v (1)]', '[[5,6,7,1]]'],
    ["[v' v']", '[[5,5],[6,6],[7,7]]'],
    ['[1 2 % a comment\n 3 ...\n 4]', '[[1,2],[3,4]]'],
    ['1:2:6', '[[1,3,5]]'],
    ['1.e1 + 2.*3', '[[16]]'],
    ['A(:)', '[[1],[3],[2],[4]]'],
    ['A(end, :)', '[[3,4]]'],
    ['v([3; 1])', '[[7,5]]'],
    ['v(end-1:end)', '[[6,7]]'],
    ['A([1 2; 3 4])', '[[1,3],[2,4]]'],
    ['A + 2*I', '[[3,2],[3,6]]'],
    ['A + 2', '[[3,4],[5,6]]'],
    ['A .* [1 10]', '[[1,20],[3,40]]'],
    ['A\\A^2', '[[1,2],[3,4]]'],
    ['[1 v; * -I]', '[[1,5,6,7],[5,-1,0,0],[6,0,-1,0],[7,0,0,-1]]'],
    ['[A 0; 0 9]', '[[1,2,0],[3,4,0],[0,0,9]]'],
    ['[v 0; 1 v]', '[[5,6,7,0],[1,5,6,7]]'],
    ['blkdiag(9, v)', '[[9,0,0,0],[0,5,6,7]]'],
    ['kron([1 2], A)', '[[1,2,2,4],[3,4,6,8]]'],
    ['reshape(1:6, 2, 3)', '[[1,3,5],[2,4,6]]'],
    ["[sum(A), sum(A, 2)', sum(v), trace(A), sumsq(A)]", '[[4,6,3,7,18,5,30]]'],
    ['[max(A), min(v), max(v, 6)]', '[[3,4,5,6,6,7]]'],
    ["[norm(A, 1), norm(A, inf), norm(v, 1), norm(v, inf), norm(A, 'fro')^2]", '[[6,7,18,7,30]]'],
    ['[lambda_min(He(A)) + lambda_max(He(A)), norm(diag(v))]', '[[10,7]]'],
    ['eig([0 1; -4 0])', '[[0,2],[0,-2]]'],
    ['[mod(-1, 3), round(-2.5), size(v), length(v), linspace(0, 1, 3)]', '[[2,-3,1,3,3,0,0.5,1]]'],
    ['Aᵀ·A⁻¹ × A − A’ + A²', '[[7,10],[15,22]]'],
    ['norm([3 4], “fro”)', '[[5]]'],
  ])('reads %s as MATLAB would', (text, expected) => {
    expect(valueOf(text)).toBe(expected);
  });

  it('runs loops, conditions and assignments to parts', () => {
    const text =
      'x = zeros(1, 4)\nfor i = 1:4\n if mod(i, 2) == 0, x(i) = i, else x(i) = -1, end\nend\nshow x';
    expect(toRows(check(parse(text), new Map()).shown[0].value)).toEqual([[-1, 2, -1, 4]]);
  });

  it('gives one problem for plain and for typographic signs', () => {
    const problem = (text) => prepare({ language: 'lmi', options: {}, text }).problem;
    expect(
      problem(
        'A = [−1 2; −3 −4]\r\nVariable P(2,2) symmetric ∈ [0, ∞]\r\nMinimise trace(P)\r\nSubject to:\r\nP ⪰ I; Aᵀ·P + P×A ≺ 0\u00a0\r\nP(1,1) ≤ 9',
      ),
    ).toEqual(
      problem(
        "A = [-1 2; -3 -4]\nvariable P(2,2) symmetric in [0, inf]\nP >= I\nA'*P + P*A < 0\nP(1,1) <= 9\nminimize trace(P)",
      ),
    );
  });
});

describe('mistakes', () => {
  it.each([
    ["A'P < 0", /operator is missing before "P". Write products with \*/],
    ['2P < 0', /operator is missing/],
    ['A^T*P < 0', /For a transpose, write A'/],
    ['A*P < 0', /must be symmetric.*\.<=/],
    ['P*v < 0', /Cannot multiply a 2×2 by a 1×3/],
    ["v + v' <= 0", /Cannot add a 1×3 and a 3×1/],
    ['P <= v', /Cannot compare a 2×2 with a 1×3/],
    ['p > 0', /p is not defined. Did you mean P\?/],
    ['minimize trase(P)', /Did you mean trace\?/],
    ['min trace(P)', /Write "minimize"/],
    ['minimize P', /must be a number, not a 2×2/],
    ['trace(P) = 1', /for an equality, ==/],
    ['P = A', /P is a variable. Constrain it with ==/],
    ['P + A', /not used/],
    ['a = 0,5', /decimals with a point/],
    ['B = [0,5 1,5]', /decimal marks/],
    ['B = [1 2; 3]', /Row 2 is 1 wide/],
    ['B = [1 2\nP > 0', /never closed/],
    ['(P > 0', /closing \)/],
    ['P > 0)', /closes nothing/],
    ['for i = 1:2', /never closed. Add an "end"/],
    ['end', /belongs to no/],
    ['P(3, 1) > 0', /from 1 to 2, not 3/],
    ['P(0) > 0', /from 1 to 4, not 0/],
    ['[P 0; 0 I] > 0', /Write eye\(n\)/],
    ['inv(P) < I', /Schur complement/],
    ['norm(P) >= 1', /only be minimised or bounded from above/],
    ['maximize lambda_max(P)', /only be minimised/],
    ['minimize lambda_min(P)', /only be maximised/],
    ['abs(P(1)) == 1', /has kinks/],
    ['exp(abs(P(1))) <= 3', /has kinks/],
    ['minimize log(P(1))', /start x = 1/],
    ['P < I/0', /not finite/],
    ['A(1) > 5', /no variable, and is false/],
    ['variable P', /declared twice/],
    ['variable Q(2,3) symmetric', /Q\(n, n\)/],
    ['variable t >= 0', /variable x in \[0, inf\]/],
    ['trace(P, 1) < 1', /Write trace\(X\)/],
    ['constructor(P) < 1', /constructor is not defined/],
    ['P < $', /"\$" has no meaning/],
    [`x = ${'('.repeat(100)}1${')'.repeat(100)}`, /deeper than 64/],
    [`x = ${'-'.repeat(1e5)}1`, /deeper than 64/],
    [`x = A${"'".repeat(1e5)}`, /deeper than 64/],
    ['B = zeros(1e5)', /more than 250,000 entries/],
    ['variable Q(400,400)', /more than 30,000 unknowns/],
    ['B = ones(500)*ones(500)', /more than 20,000,000 operations/],
  ])('names the line and the cure for mistake %#', (line, message) => {
    const { mistake } = tried(`${SETUP}variable P(2,2) symmetric\n${line}`);
    expect(mistake.message).toMatch(/^Line 3: /);
    expect(mistake.message).toMatch(message);
    expect(mistake.line).toBe(3);
  });

  it('refuses a text that is too long, and one with nothing to solve for', () => {
    expect(tried(' '.repeat(LIMITS.length + 1)).mistake.message).toMatch(/longer than/);
    expect(tried('% nothing').mistake.message).toMatch(/Declare a variable/);
  });

  it('meets any slip of the hand with a message', () => {
    const texts = ['2-lq-gain', '4-correlation-conditioned']
      .map(exampleText)
      .map((text) => text.replace(/%.*/g, ''));
    const slips = fc.constantFrom(..."()[]';:,*/^=<\n0I", '', '[]', 'end', '(:)', '1:0', 'inf');
    fc.assert(
      fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(2), slips, (text, at, cut, slip) => {
        const place = at % text.length;
        try {
          prepare({
            language: 'lmi',
            options: {},
            text: text.slice(0, place) + slip + text.slice(place + cut),
          });
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe('the check', () => {
  it('gives each line its worst margin, and a strict inequality no slack', () => {
    const text =
      'variable P(2,2) symmetric\nP >= 1\nP > 1\n0 <= P <= 2.5\nfor i = 1:2, P(i,i) <= 9, end\ntrace(P) == 4.5';
    const { margins } = check(
      parse(text),
      new Map([
        [
          'P',
          fromRows([
            [1, 0],
            [0, 3],
          ]),
        ],
      ]),
    );
    expect(
      margins.map(({ line, margin, verdict, count }) => [line, margin, verdict, count]),
    ).toEqual([
      [2, 0, 'active', 1],
      [3, 0, 'violated', 1],
      [4, -0.5, 'violated', 2],
      [5, 6, 'holds', 2],
      [6, -0.5, 'violated', 1],
    ]);
  });
});
