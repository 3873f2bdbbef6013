import { Prose } from '../math/Prose';
import { Dialog } from '../ui/Dialog';
import './help.css';

const FIRST_STEPS = `
1. **Give it your plant.** Type it under *Plant*, such as \`2e^(-3s)/(10s+1)\`. Or choose *Import* for a logged step test, a measured frequency response or a MAT file. *New* has cascades and MIMO loops.
2. **Say what you want.** Drag the amber limits on the plots, or choose *Add goal*. The controller is tuned as you drag.
3. **Take it away.** *Export* has the gains in your controller’s form, code and a report. *Share* copies a link that holds the whole design.

New to control? Start with *Lessons*. Your work is saved in this browser, and nothing is sent anywhere.`;

const SHORTCUTS: Record<string, readonly (readonly [string, string])[]> = {
  Anywhere: [
    ['Ctrl+Enter', 'Tune, or stop'],
    ['Ctrl+Z', 'Undo'],
    ['Ctrl+Shift+Z, Ctrl+Y', 'Redo'],
    ['Ctrl+O', 'Open'],
    ['Ctrl+S', 'Save the file'],
    ['Ctrl+V', 'Import a pasted log'],
    ['Ctrl+/', 'This help'],
  ],
  'In a box': [
    ['Enter', 'Apply what was typed'],
    ['Escape', 'Drop it'],
    ['↑, ↓', 'Step a number'],
  ],
  'On a plot': [
    ['Tab', 'Go to the next limit or corner'],
    ['Arrows', 'Move it; with Shift, further'],
    ['Enter', 'Add a corner on an edge'],
    ['Delete', 'Remove a corner'],
    ['Escape', 'Give up a drag'],
    ['Arrows on a zoom button', 'Pan'],
  ],
  'In the diagram editor': [
    ['Enter', 'Add a block, or connect two ports'],
    ['Arrows', 'Move the selection'],
    ['F2', 'Rename'],
    ['F', 'Flip'],
    ['Delete', 'Remove'],
    ['Ctrl+A', 'Select all'],
    ['Ctrl+D', 'Duplicate'],
    ['Ctrl+C, Ctrl+X, Ctrl+V', 'Copy, cut, paste'],
  ],
};

export default function HelpDialog({ onClose }: { onClose(): void }) {
  return (
    <Dialog title="Help and shortcuts" className="help" onClose={onClose}>
      <Prose text={FIRST_STEPS} />
      <div className="shortcuts" tabIndex={0} role="group" aria-label="Shortcuts">
        {Object.entries(SHORTCUTS).map(([place, keys]) => (
          <section key={place} aria-label={place}>
            <h3>{place}</h3>
            <dl>
              {keys.map(([key, action]) => (
                <div key={key}>
                  <dt>
                    <kbd>{key}</kbd>
                  </dt>
                  <dd>{action}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <p className="hint">On a Mac, ⌘ takes the place of Ctrl.</p>
    </Dialog>
  );
}
