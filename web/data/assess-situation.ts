import type { RunControl } from "../../src/numerics/jobs.ts";
import { situationScreen, type SituationScreen } from "../../src/report/views/situation.ts";
import type { SituationResult } from "../../src/study/situation/result.ts";
import { situation } from "../../src/study/situation/situation.ts";
import { withPool } from "../compute/pool.ts";
import type { SituationRequest } from "./situation-request.ts";

export interface Assessment {
  result: SituationResult;
  screen: SituationScreen;
}

export async function assessSituation(
  { question, regions }: SituationRequest,
  control: RunControl,
): Promise<Assessment> {
  const result = await withPool((runner) => situation(regions, question.options, { ...control, runner }));
  return { result, screen: situationScreen(result) };
}
