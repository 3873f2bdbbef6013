/** A binary heap that hands out the item of lowest priority first. */
export class Queue {
  private readonly items: number[] = [];
  private readonly priorities: number[] = [];

  push(item: number, priority: number): void {
    let at = this.items.length;
    for (let parent = (at - 1) >> 1; at > 0 && this.priorities[parent] > priority;) {
      this.put(at, this.items[parent], this.priorities[parent]);
      [at, parent] = [parent, (parent - 1) >> 1];
    }
    this.put(at, item, priority);
  }

  pop(): number | undefined {
    const { items, priorities } = this;
    const first = items.at(0);
    const [item, priority] = [items.pop(), priorities.pop()];
    if (item === undefined || priority === undefined || items.length === 0) return first;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && priorities[child + 1] < priorities[child]) child++;
      if (priorities[child] >= priority) break;
      this.put(at, items[child], priorities[child]);
      at = child;
    }
    this.put(at, item, priority);
    return first;
  }

  private put(at: number, item: number, priority: number): void {
    this.items[at] = item;
    this.priorities[at] = priority;
  }
}
