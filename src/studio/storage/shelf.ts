/** Texts in the browser's storage, one key each, so that tabs never write over each other's. */
export class Shelf {
  /** What the browser refused to store. It lasts as long as the page. */
  readonly unsaved = new Map<string, string>();

  /** `storage` is a function because the mere access throws where storage is blocked. */
  constructor(
    private readonly storage: () => Storage,
    private readonly prefix: string,
  ) {}

  private stored<T>(read: (storage: Storage) => T): T | undefined {
    try {
      return read(this.storage());
    } catch {
      return undefined;
    }
  }

  text(id: string): string | undefined {
    return this.unsaved.get(id) ?? this.stored((s) => s.getItem(this.prefix + id) ?? undefined);
  }

  ids(): string[] {
    const keys = this.stored((s) => Array.from({ length: s.length }, (_, k) => s.key(k) ?? ''));
    const own = (keys ?? []).filter((key) => key.startsWith(this.prefix));
    return [
      ...new Set([...own.map((key) => key.slice(this.prefix.length)), ...this.unsaved.keys()]),
    ];
  }

  /** False if the browser refused. */
  put(id: string, text: string): boolean {
    this.unsaved.set(id, text);
    this.stored((storage) => {
      storage.setItem(this.prefix + id, text);
      this.unsaved.delete(id);
    });
    return !this.unsaved.has(id);
  }

  remove(id: string): void {
    this.unsaved.delete(id);
    this.stored((storage) => storage.removeItem(this.prefix + id));
  }
}
