// "epikin/charts" as it is published: charts.ts, with views that name options as the library does.
// The types and their documentation are those of charts.ts.
import * as charts from "./charts.ts";
import { asLibraryOption, wordOptions } from "./errors/option.ts";
import { wordedView } from "./report/worded-view.ts";

export * from "./charts.ts";

function worded<Given extends unknown[]>(view: (...given: Given) => charts.View): typeof view {
  return (...given) => wordedView(view(...given), asLibraryOption);
}

export const regionMap: typeof charts.regionMap = (...given) =>
  wordOptions(charts.regionMap(...given), asLibraryOption);

// The annotations let a bundler drop what a page does not use.
export const analysisView = /* @__PURE__ */ worded(charts.analysisView);
export const backtestView = /* @__PURE__ */ worded(charts.backtestView);
export const durationsView = /* @__PURE__ */ worded(charts.durationsView);
export const equilibriaView = /* @__PURE__ */ worded(charts.equilibriaView);
export const exponentView = /* @__PURE__ */ worded(charts.exponentView);
export const fitView = /* @__PURE__ */ worded(charts.fitView);
export const forecastView = /* @__PURE__ */ worded(charts.forecastView);
export const fractalView = /* @__PURE__ */ worded(charts.fractalView);
export const networkSweepView = /* @__PURE__ */ worded(charts.networkSweepView);
export const networkView = /* @__PURE__ */ worded(charts.networkView);
export const readView = /* @__PURE__ */ worded(charts.readView);
export const reproduceView = /* @__PURE__ */ worded(charts.reproduceView);
export const rtView = /* @__PURE__ */ worded(charts.rtView);
export const scenarioView = /* @__PURE__ */ worded(charts.scenarioView);
export const severityView = /* @__PURE__ */ worded(charts.severityView);
export const simulationView = /* @__PURE__ */ worded(charts.simulationView);
export const situationView = /* @__PURE__ */ worded(charts.situationView);
export const stochasticView = /* @__PURE__ */ worded(charts.stochasticView);
export const sweepView = /* @__PURE__ */ worded(charts.sweepView);
export const theoryView = /* @__PURE__ */ worded(charts.theoryView);
