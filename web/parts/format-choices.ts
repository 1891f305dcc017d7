// How any file may write its dates and numbers, in the words of the page.

export const DATE_ORDERS = [
  ["dmy", "day first"],
  ["mdy", "month first"],
  ["ymd", "year first"],
] as const;

export const DECIMALS = [
  [".", "point"],
  [",", "comma"],
] as const;
