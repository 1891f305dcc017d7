import { execFileSync } from "node:child_process";
import { checkAnswer, cli, median } from "../measure.js";

function timed(...words) {
  const start = performance.now();
  const output = execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe" });
  return { milliseconds: performance.now() - start, output };
}

export default function* () {
  const rounds = Array.from({ length: 31 }, () => [timed("-e", "0"), timed(cli, "simulate", "sir")]);
  checkAnswer("the peak", Number(/^Peak +([\d,]+)/m.exec(rounds[0][1].output)[1].replaceAll(",", "")), 233488, 1);
  const [bare, ours] = [0, 1].map((side) => median(rounds.map((round) => round[side].milliseconds)));
  const note = `${ours.toFixed(0)} ms`;
  yield {
    work: "epikin simulate sir, whole process",
    value: ours / bare,
    unit: "times node -e 0",
    atMost: 4,
    goal: 2,
    note,
  };
}
