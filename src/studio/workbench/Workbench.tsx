import { BookOpen, Play, SlidersHorizontal, Square } from 'lucide-react';
import { useEffect, useState } from 'react';
import { languageOf, type Sheet } from '../../io/workbench/sheet';
import { Button } from '../ui/Button';
import { Evidence } from '../ui/Evidence';
import { Message } from '../ui/layout';
import { Answer } from './Answer';
import { edit, resume, useDesk } from './documents';
import { Editor, type Mark } from './Editor';
import { Reference } from './Reference';
import { Choice, SolverOptions } from './SolverOptions';
import { Toolbar } from './Toolbar';
import { useSolving } from './useSolving';
import './workbench.css';
import './editor.css';
import './answer.css';

type Solving = ReturnType<typeof useSolving>;

function marksOf({ mistake, result, stale, current }: Solving): Map<number, Mark> {
  const marks = new Map<number, Mark>();
  if (current && mistake?.line) marks.set(mistake.line, 'mistake');
  if (stale || !result?.status) return marks;
  for (const { line, verdict } of result.examined?.rows ?? []) if (line) marks.set(line, verdict);
  return marks;
}

function Source({ sheet, solving }: { sheet: Sheet; solving: Solving }) {
  const [helping, setHelping] = useState(sheet.text === '');
  const failed = useDesk((desk) => desk.failed);
  const { outline, mistake } = solving;
  return (
    <div className="source">
      <Editor
        sheet={sheet}
        marks={marksOf(solving)}
        onChange={(text) => edit({ text, language: languageOf(text) ?? sheet.language })}
      />
      {helping && <Reference />}
      {failed && (
        <Message tone="warning">
          The browser would not store this problem. Save its file to keep it.
        </Message>
      )}
      <div className="inline spread foot">
        {mistake && sheet.text.trim() !== '' ? (
          <Message tone="error">{mistake.message}</Message>
        ) : (
          <p className="hint">{outline?.summary}</p>
        )}
        <Button
          look="quiet"
          icon={BookOpen}
          aria-expanded={helping}
          onClick={() => setHelping(!helping)}
        >
          Language
        </Button>
      </div>
    </div>
  );
}

function Solution({ sheet: { options }, solving }: { sheet: Sheet; solving: Solving }) {
  const [open, setOpen] = useState(false);
  const { result, running, stale, outline, mistake } = solving;
  const waiting = outline && !mistake && !running;
  return (
    <div className="solution">
      <div className="inline">
        <Button
          className="solve"
          look="primary"
          icon={running ? Square : Play}
          title={running ? 'Keep the iterate that is shown' : 'Solve the problem (Ctrl+Enter)'}
          onClick={running ? solving.stop : solving.solve}
        >
          {running ? 'Stop' : 'Solve'}
        </Button>
        <Choice options={options} name="solver" label="Solver" />
        <Button
          look="quiet"
          icon={SlidersHorizontal}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        >
          Options
        </Button>
        {result && stale && (
          <Evidence kind="stale" title="The problem has changed since this was computed." />
        )}
      </div>
      {open && <SolverOptions options={options} />}
      <div
        className="answer"
        data-stale={stale}
        tabIndex={0}
        role="group"
        aria-label="Answer"
        aria-busy={running}
      >
        {result ? (
          <Answer result={result} stopped={!running} />
        ) : (
          <p className="hint">
            {waiting ? 'This problem may take a while. Press Solve.' : 'The answer appears here.'}
          </p>
        )}
      </div>
    </div>
  );
}

function OpenSheet({ sheet }: { sheet: Sheet }) {
  const solving = useSolving(sheet);
  return (
    <>
      <Toolbar sheet={sheet} onSolve={solving.solve} />
      <Source sheet={sheet} solving={solving} />
      <Solution sheet={sheet} solving={solving} />
    </>
  );
}

/** Matrix inequalities, typed or read from a file. It is a document of its own, apart from the design. */
export default function Workbench() {
  const { sheet, opened } = useDesk();
  useEffect(resume, []);
  return <div className="workbench">{sheet && <OpenSheet key={opened} sheet={sheet} />}</div>;
}
