// Doses go to people not yet vaccinated, at random and whatever their history of infection. A dose makes a susceptible
// immune, or spares them only severe disease, or fails. If it takes in a share q, then with `dosed` of N people done the
// susceptibles left are a share 1 − q · dosed / N of what they would have been, and they are vaccinated at the rate
// doses · S / (N − q · dosed). Those whose protection wanes go to a pool of their own, so that none is dosed twice.
import { productOf } from "../editing.ts";
import { call, constant, type Expression, named, namesIn, rewrite, sumOf } from "../expression.ts";
import { headCountReader, populationOf } from "../head-count.ts";
import type { Flow, Model } from "../model.ts";
import type { Values } from "../parameters.ts";
import type { Measure } from "./measure.ts";
import { NEXT_TO_NOBODY, type Pool, withPools } from "./pools.ts";

/** The last few doses are left out: their quotient is rounding error over rounding error, and stalls the solver. */
const EVERYONE = 1 - 1e-10;

/** The model with a compartment for the immune of `source`. They count among the living, and die as `source` does. */
function withImmune(model: Model, source: string, immune: string, fresh: (wanted: string) => string): Model {
  const headCount = headCountReader(model);
  const counted = (formula: Expression): Expression =>
    rewrite(formula, (part) => {
      const names = part.type === "call" ? headCount(part) : undefined;
      return names?.includes(source) ? sumOf([...names, immune].map(named)) : undefined;
    });
  const deaths = model.flows.flatMap((flow): Flow[] => {
    if (flow.from !== source || flow.to.length > 0) return [];
    const name = fresh(`${flow.name}_${immune}`);
    if (flow.after) return [{ ...flow, name, from: immune }];
    const own = rewrite(flow.rate, (part) =>
      headCount(part) ? counted(part) : part.type === "name" && part.name === source ? named(immune) : undefined,
    );
    return namesIn(flow.rate).includes(source) ? [{ name, from: immune, to: [], rate: own }] : [];
  });
  const order = model.compartments.find(({ name }) => name === source)?.order;
  return {
    ...model,
    parameters: model.parameters.map((parameter) => ({
      ...parameter,
      course: parameter.course && counted(parameter.course),
    })),
    compartments: [...model.compartments, { name: immune, initial: constant(0), order }],
    definitions: model.definitions.map(({ name, value }) => ({ name, value: counted(value) })),
    flows: [...model.flows.map((flow) => (flow.rate ? { ...flow, rate: counted(flow.rate) } : flow)), ...deaths],
    triggers: model.triggers.map(({ name, on, off }) => ({ name, on: counted(on), off: off && counted(off) })),
  };
}

/** What a vaccine does. A protection that lasts for good has an infinite mean time. */
export type Vaccine = Required<Pick<Measure, "efficacy" | "severeEfficacy" | "waning" | "severeWaning">>;

export function vaccineOf(measure: Measure): Vaccine {
  const { efficacy = 1, severeEfficacy = efficacy, waning = Infinity, severeWaning = waning } = measure;
  return { efficacy, severeEfficacy, waning, severeWaning };
}

/** Whether anyone is left open to infection, but not to severe disease. */
export const sparesSome = ({ efficacy, severeEfficacy, waning, severeWaning }: Vaccine): boolean =>
  severeEfficacy > efficacy || severeWaning > waning;

export interface Campaign extends Vaccine {
  /** The susceptible compartments that it reaches. */
  sources: string[];
  /** The doses that take effect in a unit of time, in a whole population like those who are offered them. */
  doses: Expression;
  /** The share of the whole population at which the campaign ends. */
  goal: number;
  /** The parameters that are 0 for those whom it spares severe disease. */
  severities: string[];
  /** The names of what the campaign adds: its tally, the flow into that, the flow to immunity and the closing trigger. */
  names: { tally: string; dosing: string; protection: string; finished: string };
}

/** A campaign in one of its compartments, with where the people go from there. */
interface Placed extends Campaign {
  source: string;
  immune: string;
  mild?: string;
  waned?: string;
}

const into = (compartment: string): Flow["to"] => [{ compartment, share: constant(1) }];

/** Protection against infection decays as exp(−t / waning), and that against severe disease as exp(−t / severeWaning). */
function waningFlows({ immune, mild, waned, waning, severeWaning }: Placed, fresh: (wanted: string) => string): Flow[] {
  const ways = [
    [immune, waned, 1 / severeWaning],
    [immune, mild, 1 / waning - 1 / severeWaning],
    [mild, waned, 1 / severeWaning],
  ] as const;
  return ways.flatMap(([from, to, rate]) =>
    from === undefined || to === undefined || rate === 0
      ? []
      : { name: fresh(`${from}_waning`), from, to: into(to), rate: call("*", constant(rate), named(from)) },
  );
}

/** The model with one campaign, which reaches the susceptibles in `pools`. */
function withCampaign(
  model: Model,
  campaign: Placed,
  pools: readonly Pool[],
  fresh: (wanted: string) => string,
): Model {
  const { immune, doses, efficacy, severeEfficacy, goal, names } = campaign;
  const isFirst = campaign.source === campaign.sources[0];
  const members = populationOf(model, pools[0].name);
  const people = sumOf(model.compartments.filter(({ name }) => members.has(name)).map(({ initial }) => initial));
  const protection = pools.flatMap(({ name: from, mild }, index) => {
    const takes = mild ? efficacy : severeEfficacy;
    const left = call(
      "max",
      call("-", people, call("*", constant(takes), named(names.tally))),
      constant(NEXT_TO_NOBODY),
    );
    const susceptibleShare = call("min", constant(1), call("/", call("max", named(from), constant(0)), left));
    const ways = [
      [immune, efficacy],
      [campaign.mild, takes - efficacy],
    ] as const;
    return ways.flatMap(([to, share], way): Flow[] => {
      if (to === undefined || share === 0) return [];
      const name = isFirst && index + way === 0 ? names.protection : fresh(`${names.protection}_${to}`);
      return [{ name, from, to: into(to), rate: productOf([constant(share), doses, susceptibleShare]) }];
    });
  });
  const moves = [...protection, ...waningFlows(campaign, fresh)];
  if (!isFirst) return { ...model, flows: [...model.flows, ...moves] };
  const order = model.compartments.find(({ name }) => name === pools[0].name)?.order;
  return {
    ...model,
    compartments: [...model.compartments, { name: names.tally, initial: constant(0), order }],
    flows: [...model.flows, { name: names.dosing, to: into(names.tally), rate: doses }, ...moves],
    triggers: [
      ...model.triggers,
      {
        name: names.finished,
        on: call(">=", named(names.tally), call("*", constant(Math.min(goal, EVERYONE)), people)),
      },
    ],
  };
}

const poolsOf = ({ mild, waned }: Placed): Pool[] => [
  ...(mild === undefined ? [] : [{ name: mild, mild: true }]),
  ...(waned === undefined ? [] : [{ name: waned, mild: false }]),
];

/** The model with all its campaigns. Each reaches those whom the others have left susceptible. */
export function withCampaigns(
  plain: Model,
  campaigns: readonly Campaign[],
  given: Values,
  fresh: (wanted: string) => string,
): Model {
  const lasting = new Map<string, string>();
  const bySource = campaigns.flatMap((campaign) => campaign.sources.map((source) => ({ ...campaign, source })));
  const placed = bySource.map((campaign): Placed => {
    const { source, waning, severeWaning } = campaign;
    const immune = (waning === Infinity ? lasting.get(source) : undefined) ?? fresh("protected");
    if (waning === Infinity) lasting.set(source, immune);
    return {
      ...campaign,
      immune,
      mild: sparesSome(campaign) ? fresh(`${source}_mild`) : undefined,
      waned: severeWaning < Infinity ? fresh(`${source}_waned`) : undefined,
    };
  });
  let model = plain;
  for (const [immune, source] of new Map(placed.map((own) => [own.immune, own.source])))
    model = withImmune(model, source, immune, fresh);
  const rests = new Map<string, string>();
  for (const source of new Set(placed.map((own) => own.source))) {
    const own = placed.filter((other) => other.source === source);
    const severities = own.flatMap((campaign) => campaign.severities);
    const pooled = withPools(model, { source, pools: own.flatMap(poolsOf), severities, given, fresh });
    model = pooled.model;
    rests.set(source, pooled.rest);
  }
  for (const campaign of placed) {
    const others = placed.filter((other) => other !== campaign && other.source === campaign.source);
    const rest = { name: rests.get(campaign.source) as string, mild: false };
    model = withCampaign(model, campaign, [rest, ...others.flatMap(poolsOf)], fresh);
  }
  return model;
}
