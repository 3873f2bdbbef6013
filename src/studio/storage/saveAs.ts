/** A file name that every system accepts, from any text. */
export function fileName(text: string, extension: string): string {
  const stem = text.replace(/[^\p{L}\d]+/gu, '-').replace(/^-|-$/g, '');
  return `${stem.slice(0, 80) || 'design'}.${extension}`;
}

/** Hands a file to the browser's downloads. */
export function saveAs(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
