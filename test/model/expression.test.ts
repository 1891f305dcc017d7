import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateConstant } from "../../src/model/parameters.ts";
import { parseExpression } from "../../src/model/parse-expression.ts";
import { printExpression } from "../../src/model/print-expression.ts";
import { FormulaError } from "../../src/model/tokens.ts";

const values = { a: 2, b: 3 };
const valueOf = (text: string) => evaluateConstant(parseExpression(text), values);

test.for([
  ["a * b^2", 18],
  ["-a^2", -4],
  ["a^b^2", 512],
  ["a^-1", 0.5],
  ["12 / a / b", 2],
  ["10 - a - b", 5],
  ["1e-1 * .5e1", 0.5],
  ["if(a < b and not b == 4, 1, 2)", 1],
  ["min(5, b, 4) + mod(-1, b)", 5],
  ["cos(pi)", -1],
  ["interpolate(a, [1, 5], [10, 30])", 15],
  ["steps(9, [1, 5], [10, 30])", 30],
] as const)("%s is %d", ([text, value]) => expect(valueOf(text)).toBeCloseTo(value, 12));

const { formula } = fc.letrec<{ formula: string }>((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("a", "b", "1.5", "7"),
    fc.tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/"), tie("formula")).map((parts) => parts.join(" ")),
    fc.tuple(tie("formula"), fc.constantFrom("2", "a")).map(([base, power]) => `(${base})^${power}`),
    tie("formula").map((inner) => `(-(${inner}))`),
  ),
}));

test("a formula has JavaScript's value, and prints as text that parses to the same tree", () => {
  const property = fc.property(formula, (text) => {
    expect(valueOf(text)).toBe(new Function("a", "b", `return ${text.replaceAll("^", "**")}`)(2, 3));
    expect(parseExpression(printExpression(parseExpression(text)))).toEqual(parseExpression(text));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("any run of tokens parses, or is refused at a place within it", () => {
  const token = fc.constantFrom(
    ..."a 1 1e 1e999 . , ( ) [ ] + - ^ ** < <= = == and not if( min( gamma( weighted( table( steps( é \u0000 ' ` ${".split(
      " ",
    ),
  );
  const property = fc.property(
    fc.array(fc.oneof(token, token, token, fc.string({ unit: "binary", maxLength: 2 })), { maxLength: 12 }),
    (tokens) => {
      const text = tokens.join("");
      try {
        parseExpression(text);
      } catch (error) {
        expect(error).toBeInstanceOf(FormulaError);
        expect((error as FormulaError).offset).toBeLessThanOrEqual(text.length);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("nesting is allowed to its limit and refused past it", () => {
  const nested = (depth: number) => `${"(".repeat(depth)}a${")".repeat(depth)}`;
  expect(valueOf(nested(99))).toBe(2);
  expect(() => valueOf(nested(100))).toThrow(/nests more than 100/);
  expect(() => valueOf(nested(100_000))).toThrow(/nests more than 100/);
});
