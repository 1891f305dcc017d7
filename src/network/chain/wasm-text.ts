// Pieces of WebAssembly text.

export const PAGE_BYTES = 65_536;

export const get = (name: string): string => `(local.get $${name})`;
export const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
export const whole = (value: number): string => `(i32.const ${value})`;
export const sum = (a: string, b: string): string => `(i32.add ${a} ${b})`;
export const each = <Item>(items: readonly Item[], write: (item: Item, index: number) => string): string =>
  items.map(write).join("\n");
