/** Things that are due at given times, earliest first: a binary heap. */
export class TimeQueue<Item> {
  private readonly times: number[] = [];
  private readonly items: Item[] = [];

  get nextTime(): number {
    return this.times.length > 0 ? this.times[0] : Infinity;
  }

  clear(): void {
    if (this.times.length > 0) this.times.length = this.items.length = 0;
  }

  add(time: number, item: Item): void {
    const { times, items } = this;
    let place = times.length;
    for (let parent = (place - 1) >> 1; place > 0 && times[parent] > time; parent = (place - 1) >> 1) {
      times[place] = times[parent];
      items[place] = items[parent];
      place = parent;
    }
    times[place] = time;
    items[place] = item;
  }

  /** Removes the earliest item. There must be one. */
  take(): Item {
    const { times, items } = this;
    const [first] = items;
    const time = times.pop() as number;
    const item = items.pop() as Item;
    let place = 0;
    for (let child = 1; child < times.length; child = 2 * place + 1) {
      if (child + 1 < times.length && times[child + 1] < times[child]) child++;
      if (times[child] >= time) break;
      times[place] = times[child];
      items[place] = items[child];
      place = child;
    }
    if (times.length > 0) [times[place], items[place]] = [time, item];
    return first;
  }
}
