import { renameParameter } from '../../design/parameterEdits';
import { rewrite } from '../state/actions';
import { TextInput } from '../ui/inputs';

export default function ParameterName({ name }: { name: string }) {
  return (
    <TextInput
      label={`Name of ${name}`}
      className="parameter-name"
      value={name}
      onCommit={(to) => rewrite((design) => renameParameter(design, name, to.trim()))}
    />
  );
}
