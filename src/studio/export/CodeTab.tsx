import type { Remote } from 'comlink';
import { Check, Copy, Download } from 'lucide-react';
import { useCallback, useState } from 'react';
import type { Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { LANGUAGES, type Language } from '../../io/export/languages';
import { saveAs } from '../storage/saveAs';
import { Button } from '../ui/Button';
import { Segmented, Select } from '../ui/choices';
import { TextInput } from '../ui/inputs';
import { Message } from '../ui/layout';
import { useExported } from './exporter';
import { SamplingForm } from './SamplingForm';
import { change, useSampling } from './settings';
import { StepChart } from './StepChart';
import { Verdicts } from './Verdicts';

/** A longer file is cut short on the screen, though not in the download. */
const MOST_SHOWN = 60_000;

export function CodeTab() {
  const [language, setLanguage] = useState<Language>('c');
  const [name, setName] = useState('');
  const [copied, setCopied] = useState<string>();
  const { precision = 'double' } = useSampling();
  const { value, error, busy } = useExported(
    useCallback(
      (design: Design) => (worker: Remote<Exporter>) =>
        worker.code(design, language, name || undefined),
      [language, name],
    ),
  );
  const file = busy ? undefined : value?.file;
  const text = value?.file.text ?? '';
  const copy = () =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(text),
      () => {},
    );
  return (
    <div className="code-tab">
      <SamplingForm answer={value} />
      <div className="outcome" aria-busy={busy}>
        {error && <Message tone="error">{error}</Message>}
        {!error && !value && <p className="plot-message">Working…</p>}
        {value && (
          <>
            <Verdicts assessment={value.assessment} />
            {value.assessment.warnings.map((warning) => (
              <Message key={warning} tone="warning">
                {warning}
              </Message>
            ))}
            <StepChart key={value.step.from} step={value.step} stable={value.assessment.stable} />
            <pre tabIndex={0} role="region" aria-label="Code">
              {text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}\n…` : text}
            </pre>
          </>
        )}
      </div>
      <footer>
        <Select<Language>
          label="Language"
          value={language}
          options={LANGUAGES}
          onChange={setLanguage}
        />
        {(language === 'c' || language === 'st') && (
          <Segmented
            label="Precision"
            value={precision}
            options={
              language === 'c'
                ? ['double', 'float']
                : [
                    ['double', 'LREAL'],
                    ['float', 'REAL'],
                  ]
            }
            onChange={(chosen) => change({ precision: chosen })}
          />
        )}
        <TextInput
          label="Name of the code"
          value={name}
          placeholder={value?.file.name ?? 'Name'}
          onCommit={setName}
        />
        {navigator.clipboard && (
          <Button icon={copied === text ? Check : Copy} disabled={!file} onClick={copy}>
            {copied === text ? 'Copied' : 'Copy'}
          </Button>
        )}
        <Button
          look="primary"
          icon={Download}
          disabled={!file}
          title={file?.name}
          onClick={() => file && saveAs(file.name, new Blob([file.text]))}
        >
          Download
        </Button>
      </footer>
    </div>
  );
}
