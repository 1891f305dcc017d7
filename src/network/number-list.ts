/** A typed array that grows as numbers are added. `values` may be longer than `length`. */
export class NumberList<Values extends Int32Array | Float64Array> {
  values: Values;
  length = 0;
  private readonly Store: new (length: number) => Values;

  constructor(Store: new (length: number) => Values, capacity = 16) {
    this.Store = Store;
    this.values = new Store(Math.max(capacity, 1));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  /** The numbers added so far, without copying them. */
  view(): Values {
    return this.values.subarray(0, this.length) as Values;
  }

  private grow(): void {
    const larger = new this.Store(2 * this.length);
    larger.set(this.values);
    this.values = larger;
  }
}
