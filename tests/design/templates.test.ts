import { describe, expect, it } from 'vitest';
import { diagnose } from '../../src/design/diagnose';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { TEMPLATES } from '../../src/design/templates';
import { tune } from '../../src/tuning/tune';

describe.each(TEMPLATES)('the template $id', ({ design }) => {
  it('is complete and stable as it stands', () => {
    const warnings = [];
    expect(diagnose(readDesign(design, (message) => warnings.push(message)))).toEqual([]);
    expect(warnings).toEqual([]);
    expect(analyze(design).stable).toBe(true);
  });

  it('tunes from its own numbers until every goal is met', () => {
    const { report, advice } = tune(design, { starts: 1 });
    expect(report.stable).toBe(true);
    expect(report.goals.filter(({ met }) => !met)).toEqual([]);
    expect(advice).toBeUndefined();
  });
});
