import { type Expression, type LawCall, writtenOut } from "./expression.ts";
import { lawNamed } from "./laws/law-table.ts";
import { lookups } from "./operations.ts";
import { PRECEDENCE } from "./parse-expression.ts";

const printList = (parts: Expression[]): string => parts.map((part) => printExpression(part)).join(", ");
const printColumns = (parts: Expression[]): string =>
  `[${printList(parts.slice(0, parts.length / 2))}], [${printList(parts.slice(parts.length / 2))}]`;

export function printLaw(law: LawCall): string {
  return `${law.name}(${(lawNamed(law.name).arguments.length > 0 ? printList : printColumns)(law.arguments)})`;
}

/** A formula as text that parses to the same tree. Operators that bind less tightly than `weakest` get brackets. */
export function printExpression(expression: Expression, weakest = 0): string {
  if (expression.type === "name") return expression.name;
  if (expression.type === "number") {
    if (expression.value === Math.PI) return "pi";
    return expression.value < 0 && weakest > 0 ? `(${expression.value})` : String(expression.value);
  }
  if (expression.type !== "call") return `${expression.type}(${expression.compartment}, ${printLaw(expression.law)})`;
  if (expression.weights) return printExpression(writtenOut(expression), weakest);
  const { callee } = expression;
  const [first, ...rest] = expression.arguments;
  if (lookups.has(callee)) return `${callee}(${printExpression(first)}, ${printColumns(rest)})`;
  const level = PRECEDENCE.get(callee);
  if (level === undefined) return `${callee}(${printList(expression.arguments)})`;
  const leansLeft = callee !== "^" && level !== PRECEDENCE.get("<");
  const text =
    rest.length === 0
      ? `${callee === "not" ? "not " : "-"}${printExpression(first, level)}`
      : [
          printExpression(first, leansLeft ? level : level + 1),
          printExpression(rest[0], callee === "^" ? level : level + 1),
        ].join(callee === "^" ? callee : ` ${callee} `);
  return level < weakest ? `(${text})` : text;
}
