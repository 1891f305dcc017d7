import { wordOptions, type OptionWording } from "../errors/option.ts";

/** The options whose flags are not spelt as their keys. */
const FLAGS = new Map([
  ["parameters", "--set"],
  ["models", "--model"],
  ["changes", "--change"],
  ["surveys", "--survey"],
  ["laws", "--law"],
  ["name", "--scenario-name"],
  ["url", "--queue"],
  ["folder", "--checkpoint"],
  ["ageGroups", "--contacts and --ages"],
  ["gravity", "--mixing gravity"],
  ["stochastic", "`simulate --stochastic`"],
]);

/** The flag for an option: "longEdges" gives "--long-edges". */
export function flagOf(key: string): string {
  return `--${key.replace(/(?<!^)[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The command's wording: --population, --method bayes, --set reporting=VALUE, --no-intervals. */
export const asFlag: OptionWording = (key, value = true) => {
  const flag = FLAGS.get(key) ?? flagOf(key);
  if (typeof value === "boolean") return value ? flag : flag.replace("--", "--no-");
  const isRecord = typeof value === "object" && !Array.isArray(value);
  const words = isRecord ? Object.entries(value).map((entry) => entry.join("=")) : [value];
  return words.map((word) => `${flag} ${key === "prior" ? `"${word}"` : word}`).join(" ");
};

/** A message, a result or a page as the command gives it. */
export function withFlags<Data>(data: Data): Data {
  return wordOptions(data, asFlag);
}
