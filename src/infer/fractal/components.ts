import { kmeans } from "ml-kmeans";
import { PCA } from "ml-pca";
import { mean, sum, variance } from "../../numerics/statistics.ts";

const CLUSTERS = 3;
const RESTARTS = 20;
const FEWEST_REGIONS = 6;

/** The first two principal components of the regions' standardised (log a, log c, h). */
export interface FractalComponents {
  /** The share of the variance that each component carries. */
  explained: number[];
  /** Each component's weights on log a, log c and h, signed so that the weight on h is positive. */
  loadings: number[][];
  /**
   * Clusters are numbered from 1 by rising mean h. They are found by k-means on the first component, since the second
   * is ruled by the few regions near h = 1, whose log c is huge.
   */
  regions: { region: string; scores: number[]; cluster: number }[];
}

/** The tightest of several k-means runs from fixed seeds, so that the same fits always give the same clusters. */
function tightestClusters(points: number[][]): number[] {
  const runs = Array.from({ length: RESTARTS }, (_, run) => {
    const { clusters, centroids } = kmeans(points, CLUSTERS, { seed: run + 1 });
    const spread = sum(points.flatMap((point, i) => point.map((x, k) => (x - centroids[clusters[i]][k]) ** 2)));
    return { clusters, spread };
  });
  return runs.reduce((best, run) => (run.spread < best.spread ? run : best)).clusters;
}

/** Groups regions by their fitted curves (Kosmidis and Macheras 2020, figure 3). Null for too few distinct fits. */
export function principalComponents(
  fits: readonly { region: string; a: number; logC: number | null; h: number }[],
): FractalComponents | null {
  const usable = fits.flatMap(({ region, a, logC, h }) =>
    logC === null ? [] : { region, row: [Math.log(a), logC, h] },
  );
  const rows = usable.map(({ row }) => row);
  if (new Set(rows.map(String)).size < FEWEST_REGIONS) return null;
  if (rows[0].some((_, k) => !(variance(rows.map((row) => row[k])) > 0))) return null;
  const analysis = new PCA(rows, { scale: true });
  const axes = analysis.getLoadings().to2DArray().slice(0, 2);
  const signs = axes.map((axis) => (axis[2] < 0 ? -1 : 1));
  const scores = analysis
    .predict(rows)
    .to2DArray()
    .map((row) => signs.map((sign, k) => sign * row[k]));
  const clusters = tightestClusters(scores.map(([first]) => [first]));
  const meanH = (cluster: number): number => mean(rows.filter((_, i) => clusters[i] === cluster).map((row) => row[2]));
  const order = [...new Set(clusters)].sort((a, b) => meanH(a) - meanH(b));
  return {
    explained: analysis.getExplainedVariance().slice(0, 2),
    loadings: axes.map((axis, k) => axis.map((weight) => signs[k] * weight)),
    regions: usable.map(({ region }, i) => ({ region, scores: scores[i], cluster: order.indexOf(clusters[i]) + 1 })),
  };
}
