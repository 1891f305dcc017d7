import { option } from "../errors/option.ts";
import { formatNumber } from "../errors/wording.ts";
import { blame, type Culprit } from "../model/culprit.ts";
import { mayOvershoot } from "./equations/equations.ts";
import { jumpArguments, usersOf } from "./program/dependence.ts";
import { SolveError } from "./solve-error.ts";
import type { System } from "./system.ts";

/** Whether a rate jumps where a count passes a level. */
function jumpsOnCounts({ equations: { graph, outputs } }: System): boolean {
  const needed = graph.needed(outputs);
  const usesCount = usersOf(
    graph,
    needed.filter((id) => graph.nodes[id].op === "state"),
  );
  return needed.some((id) => jumpArguments(graph, id).some((part) => usesCount[part]));
}

function causeOf(system: System, state: Float64Array, time: number, mostSteps?: number): [string, Culprit?] {
  const { values, compartments, flows, spread } = system.equations;
  const valueOf = (id: number): number => system.valueOf(id, time, state);
  const negative = [...values].find(
    ([name, id]) => compartments.has(name) && spread.infected.includes(id) && valueOf(id) < -system.population,
  );
  if (negative) {
    const remedy = mayOvershoot(system.equations)
      ? "Padé and sigmoid laws are approximations that can overshoot; fixed(…) and erlang(…) cannot."
      : "Check for a flow that takes people who are not there.";
    return [`${negative[0]} fell below zero, and then grew from there without limit. ${remedy}`, { name: negative[0] }];
  }
  const broken = [...values].find(([, id]) => !Number.isFinite(valueOf(id)));
  const rates = [...values].flatMap(([name, id]) => (flows.has(name) ? { name, size: Math.abs(valueOf(id)) } : []));
  const fastest = rates.reduce((most, flow) => (most.size >= flow.size ? most : flow), rates[0]);
  const rushing = (cause: string): [string, Culprit?] =>
    fastest ? [`${cause} The fastest flow is ${fastest.name}.`, { name: fastest.name }] : [cause];
  if (state.some((value) => Math.abs(value) > (broken ? 1e100 : 1e12) * system.population))
    return rushing("the counts grow without limit. Shorten the run, or check the rates.");
  if (broken) {
    const zeros = [...values].flatMap(([name, id]) => (valueOf(id) === 0 ? name : []));
    return [
      `${broken[0]} is ${formatNumber(valueOf(broken[1]))}. Check its formula for a division by zero, or a logarithm or power of a negative number.`,
      { name: broken[0], zeros },
    ];
  }
  if (mostSteps === undefined)
    return rushing("the solution changes too abruptly to follow. Check for a rate that becomes infinite there.");
  const advice = jumpsOnCounts(system) ? " If a rate switches on a count with if(…), use a trigger instead." : "";
  return [`it took ${formatNumber(mostSteps)} steps. Shorten the run or loosen ${option("tolerance")}.${advice}`];
}

/** Why a solve cannot go on: it has taken `mostSteps`, or else its steps have shrunk to nothing. */
export function failure(system: System, state: Float64Array, time: number, mostSteps?: number): SolveError {
  const [cause, culprit] = causeOf(system, state, time, mostSteps);
  return blame(new SolveError(`The solver stopped at time ${formatNumber(time, 6)}: ${cause}`), culprit);
}
