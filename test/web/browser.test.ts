import { afterAll } from "vitest";
import { endSession } from "./browser/session.ts";
import "./browser/explore.ts";
import "./browser/plan.ts";
import "./browser/data.ts";
import "./browser/data-situation.ts";
import "./browser/data-analysis.ts";
import "./browser/model.ts";
import "./browser/network.ts";
import "./browser/saved-charts.ts";
import "./browser/typing.ts";
import "./browser/case-files.ts";
import "./browser/links.ts";
import "./browser/access.ts";
import "./browser/parity.ts";
import "./browser/firefox.ts";

afterAll(endSession);
