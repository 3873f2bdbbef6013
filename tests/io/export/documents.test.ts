import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCsv } from '../../../src/io/export/csv';
import { pidForms } from '../../../src/io/export/pidForms';
import { formatReport } from '../../../src/io/export/report';

test('the three forms of a PID are the same controller', () => {
  const size = fc.integer({ min: 1, max: 1000 }).map((k) => k / 100);
  const same = (kp, ki, kd, tf, s) => {
    const { standard: a, series: b } = pidForms({ kp: -kp, ki: -ki, kd: -kd, tf }, 's', 's');
    const value = -(kp + ki / s + (kd * s) / (tf * s + 1));
    expect(a.kc * (1 + 1 / (a.ti * s) + (a.td * s) / (a.tf * s + 1))).toBeCloseTo(value, 9);
    if (typeof b === 'string') expect((kp + ki * tf) ** 2).toBeLessThan(4 * ki * (kd + kp * tf));
    else
      expect((b.kc * (1 + 1 / (b.ti * s)) * (b.td * s + 1)) / (b.tf * s + 1)).toBeCloseTo(value, 9);
  };
  fc.assert(fc.property(size, size, size, size, size, same), { seed: 1 });
});

test('gains change with the time unit, and repeats per minute do not', () => {
  const gains = { kp: 4, ki: 4 / 30, kd: 24, tf: 0.6 };
  const { parallel, standard } = pidForms(gains, 's', 'min');
  expect(parallel).toEqual({
    kp: 4,
    ki: expect.closeTo(8),
    kd: expect.closeTo(0.4),
    tf: expect.closeTo(0.01, 9),
  });
  expect(standard).toMatchObject({
    ti: expect.closeTo(0.5),
    proportionalBand: 25,
    repeatsPerMinute: expect.closeTo(2),
  });
  expect(pidForms(gains, 's', 's').standard.repeatsPerMinute).toBeCloseTo(2);
  expect(pidForms(gains, 'tick', 'tick').standard.repeatsPerMinute).toBeUndefined();
  expect(() => pidForms(gains, 'tick', 's')).toThrow(/cannot be converted/);
});

test('no heading of a CSV file is a formula, whichever separator a spreadsheet assumes', () => {
  const headings = ['=1+1', ' @x', '\t-2', 'a;=b', 'say "hi",\nbye'];
  const text = formatCsv(
    headings.map((heading, k) => ({ heading, values: k ? [-1.5] : [NaN, 2] })),
  );
  expect(text).toBe(
    `\ufeff"'=1+1","' @x","' -2","a;'=b","say ""hi"", bye"\r\n,-1.5,-1.5,-1.5,-1.5\r\n2,,,,\r\n`,
  );
});

test('a report holds users’ text as text', () => {
  const text = '"><script>alert(1)</script>\ud800';
  const parts = [
    text,
    { head: [text], rows: [[text]] },
    [{ title: text, svg: `<svg>${text}</svg>` }],
  ];
  const html = formatReport(text, text, [{ title: text, parts }]);
  expect(html).not.toMatch(/<script|<svg/);
  expect(html.match(/&#34;&#62;&#60;script/g)).toHaveLength(8);
});
