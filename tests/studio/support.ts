import { readFileSync } from 'node:fs';
import { parseDesign } from '../../src/design/text';
import { Engine } from '../../workers/engine';

export const example = (id) =>
  parseDesign(readFileSync(new URL(`../../public/examples/${id}.json`, import.meta.url)));

/** Workers that run the real engine on this thread, and can be made to hang or die. */
export function fakeWorkers(makeEngine = () => new Engine()) {
  const workers = [];
  function connect() {
    const engine = makeEngine();
    const worker = { calls: [], hung: false, terminated: false, die: () => {} };
    const remote =
      (name) =>
      async (...input) => {
        worker.calls.push({ name, input });
        await new Promise((resolve) => setImmediate(resolve));
        if (worker.hung || worker.terminated) return new Promise(() => {});
        return structuredClone(await engine[name](...structuredClone(input)));
      };
    workers.push(worker);
    return {
      engine: new Proxy({}, { get: (_, name) => remote(name) }),
      ready: Promise.resolve(),
      dead: new Promise((resolve) => (worker.die = resolve)),
      terminate: () => (worker.terminated = true),
    };
  }
  return { workers, connect };
}

export function fakeStorage(contents = {}) {
  const items = new Map(Object.entries(contents));
  return {
    items,
    full: false,
    get length() {
      return items.size;
    },
    key: (k) => [...items.keys()][k] ?? null,
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, text) {
      if (this.full) throw new DOMException('Full', 'QuotaExceededError');
      items.set(key, text);
    },
  };
}
