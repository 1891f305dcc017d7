/** The first and last year of an age band such as 5-14, A05-A14, 65+ or <5. */
export function ageBand(text: string): [number, number] | undefined {
  const [, low, high] = /^\D*(\d{1,3})\s*(?:-|–|to|_|bis|\s)[\s_]*\D?(\d{1,3})(?:\s*y\w*)?$/i.exec(text) ?? [];
  if (low !== undefined) return [Number(low), Number(high)];
  const over = /^\D*(\d{1,3})[\s_]*(?:\+|plus|(?:years? )?(?:and|or) (?:over|older))|^[>≥]=?\s*(\d{1,3})/i.exec(text);
  if (over) return [Number(over[1] ?? over[2]), Infinity];
  const under = /^(?:aged?[\s_]*)?(?:<|under)[\s_]*(\d{1,3})(?:\s*y\w*)?$/i.exec(text);
  return under ? [0, Number(under[1]) - 1] : undefined;
}
