/** `crypto.randomUUID` would do, but pages served over plain HTTP lack it. */
export const uniqueId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('');

const keys = new WeakMap<object, string>();

/** A key for each object, so that nothing computed for one is shown with another. */
export function keyOf(subject: object): string {
  const key = keys.get(subject) ?? uniqueId();
  keys.set(subject, key);
  return key;
}
