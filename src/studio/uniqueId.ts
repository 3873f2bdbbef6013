/** `crypto.randomUUID` would do, but pages served over plain HTTP lack it. */
export const uniqueId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('');
