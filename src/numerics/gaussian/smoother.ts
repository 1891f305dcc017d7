// The Kalman filter and the smoother of Bryson and Frazier, entry by entry along a tape (Durbin and Koopman 2012).
import { assembledRows, plainRows, type Rows } from "./rows.ts";
import type { Tape } from "./tape.ts";

/** The place of a variable that nothing uses, and of a reading. */
const NOWHERE = -1;

const atLeast = (kept: Float64Array, length: number): Float64Array =>
  kept.length >= length ? kept : new Float64Array(Math.ceil(1.25 * length));

/** What the data on a tape say of its entries. Call `filter` whenever the tape has changed, and then any of the rest. */
export class Smoother {
  private readonly tape: Tape;
  /** Each variable's row in the covariance of those being carried. A row is used again once its variable is done with. */
  private places = new Int32Array(0);
  private width = 0;
  private mostTerms = 0;
  private row: Float64Array = new Float64Array(0);
  /** For each reading in turn, its covariance with the carried variables, and then its own variance. */
  private gains: Float64Array = new Float64Array(0);
  private readingCount = 0;
  private values: Float64Array = new Float64Array(0);
  private surprises: Float64Array = new Float64Array(0);

  constructor(tape: Tape) {
    this.tape = tape;
  }

  private assignPlaces(): void {
    const { length, firstTerm, parents, lastUse } = this.tape;
    if (this.places.length < length) this.places = new Int32Array(2 * length);
    const { places } = this;
    const free: number[] = [];
    const holders: number[] = [];
    let mostTerms = 0;
    this.readingCount = 0;
    for (let entry = 0; entry < length; entry++) {
      mostTerms = Math.max(mostTerms, firstTerm[entry + 1] - firstTerm[entry]);
      for (let term = firstTerm[entry]; term < firstTerm[entry + 1]; term++) {
        const parent = parents[term];
        if (lastUse[parent] !== entry || holders[places[parent]] !== parent) continue;
        holders[places[parent]] = NOWHERE;
        free.push(places[parent]);
      }
      if (lastUse[entry] < 0) this.readingCount++;
      places[entry] = lastUse[entry] > entry ? (free.pop() ?? holders.length) : NOWHERE;
      if (places[entry] !== NOWHERE) holders[places[entry]] = entry;
    }
    const width = (this.width = Math.max(1, holders.length));
    this.mostTerms = Math.max(mostTerms, width);
    this.row = atLeast(this.row, width + 1);
    this.gains = atLeast(this.gains, this.readingCount * (width + 1));
    this.values = atLeast(this.values, length);
    this.surprises = atLeast(this.surprises, length);
  }

  private emptyRows(): Rows {
    return assembledRows(this.width, this.mostTerms) ?? plainRows(this.width, this.mostTerms);
  }

  /** Names the rows of an entry's terms, and returns their number. */
  private nameTerms(entry: number, { names, factors }: Rows): number {
    const { firstTerm, parents, coefficients } = this.tape;
    const first = firstTerm[entry];
    const terms = firstTerm[entry + 1] - first;
    for (let term = 0; term < terms; term++) {
      names[term] = this.places[parents[first + term]];
      factors[term] = coefficients[first + term];
    }
    return terms;
  }

  /** The logarithm of the mean, over all the noise, of what the data multiply the density by. */
  filter(): number {
    this.assignPlaces();
    const { length, spreads, lastUse, shifts } = this.tape;
    const { places, width, gains } = this;
    const covariance = this.emptyRows();
    const { cells, names, factors } = covariance;
    const spare = width * covariance.stride;
    for (let entry = 0, at = 0; entry < length; entry++) {
      const place = places[entry];
      if (place === NOWHERE && lastUse[entry] >= 0) continue;
      const terms = this.nameTerms(entry, covariance);
      covariance.combine(width, terms);
      let variance = 0;
      for (let term = 0; term < terms; term++) variance += factors[term] * cells[spare + names[term]];
      if (variance < 0) variance = 0;
      if (place !== NOWHERE) {
        cells[spare + place] = variance + spreads[entry];
        covariance.copyInto(place, width);
        continue;
      }
      const root = Math.sqrt(spreads[entry] / (1 + spreads[entry] * variance));
      for (let j = 0; j < width; j++) {
        gains[at + j] = cells[spare + j];
        names[j] = j;
        factors[j] = -(cells[spare + j] *= root);
      }
      if (root > 0) covariance.addToRows(width, width);
      gains[at + width] = variance;
      at += width + 1;
    }
    return this.predict(shifts);
  }

  /** The filter's pass over the means. */
  private predict(shifts: Float64Array): number {
    const { length, firstTerm, parents, coefficients, spreads, lastUse } = this.tape;
    const { places, width, gains, surprises, row: means } = this;
    means.fill(0);
    let evidence = 0;
    for (let entry = 0, at = 0; entry < length; entry++) {
      let mean = 0;
      for (let term = firstTerm[entry]; term < firstTerm[entry + 1]; term++)
        mean += coefficients[term] * means[places[parents[term]]];
      if (places[entry] !== NOWHERE) means[places[entry]] = mean + shifts[entry];
      if (lastUse[entry] >= 0) continue;
      const score = shifts[entry],
        weight = spreads[entry],
        variance = gains[at + width];
      const ratio = 1 + weight * variance;
      const surprise = (surprises[entry] = (score - weight * mean) / ratio);
      evidence += ((2 * score * mean - weight * mean * mean + score * score * variance) / ratio - Math.log(ratio)) / 2;
      for (let j = 0; j < width; j++) means[j] += surprise * gains[at + j];
      at += width + 1;
    }
    return evidence;
  }

  /** Goes back to find each variable's likeliest noise, and then forward to add the entries up. */
  private smooth(shifts: Float64Array): Float64Array {
    const { length, firstTerm, parents, coefficients, spreads, lastUse } = this.tape;
    const { places, width, gains, surprises, values, row: pulls } = this;
    pulls.fill(0);
    for (let entry = length - 1, at = this.readingCount * (width + 1); entry >= 0; entry--) {
      let pull = 0;
      if (lastUse[entry] < 0) {
        at -= width + 1;
        for (let j = 0; j < width; j++) pull += gains[at + j] * pulls[j];
        pull = surprises[entry] - (pull * spreads[entry]) / (1 + spreads[entry] * gains[at + width]);
        values[entry] = 0;
      } else {
        if (places[entry] !== NOWHERE) [pull, pulls[places[entry]]] = [pulls[places[entry]], 0];
        values[entry] = shifts[entry] + spreads[entry] * pull;
      }
      for (let term = firstTerm[entry]; term < firstTerm[entry + 1]; term++)
        pulls[places[parents[term]]] += coefficients[term] * pull;
    }
    return this.addUp(values);
  }

  private addUp(own: Float64Array): Float64Array {
    const { length, firstTerm, parents, coefficients } = this.tape;
    for (let entry = 0; entry < length; entry++) {
      let value = own[entry];
      for (let term = firstTerm[entry]; term < firstTerm[entry + 1]; term++)
        value += coefficients[term] * own[parents[term]];
      own[entry] = value;
    }
    return own;
  }

  /** Each entry's mean given all the data. It must follow `filter` at once, and holds until the next call. */
  means(): Float64Array {
    return this.smooth(this.tape.shifts);
  }

  /** One draw of how far every entry lies from its mean (Durbin and Koopman 2002). `normal` gives standard variates. */
  deviations(normal: () => number): Float64Array {
    const { length, spreads, lastUse } = this.tape;
    const [drawn, scores] = [new Float64Array(length), new Float64Array(length)];
    for (let entry = 0; entry < length; entry++)
      if (spreads[entry] > 0) (lastUse[entry] < 0 ? scores : drawn)[entry] = Math.sqrt(spreads[entry]) * normal();
    this.addUp(drawn);
    for (let entry = 0; entry < length; entry++) if (lastUse[entry] < 0) scores[entry] += spreads[entry] * drawn[entry];
    this.predict(scores);
    const explained = this.smooth(scores);
    for (let entry = 0; entry < length; entry++) drawn[entry] -= explained[entry];
    return drawn;
  }

  /** Each reading's variance given all the data, at its place on the tape. */
  variances(): Float64Array {
    const { length, spreads, lastUse } = this.tape;
    const { places, width, gains } = this;
    const result = new Float64Array(length);
    const information = this.emptyRows();
    const { cells, stride, names, factors } = information;
    const [row, zeros] = [width * stride, width + 1];
    for (let entry = length - 1, at = this.readingCount * (width + 1); entry >= 0; entry--) {
      const place = places[entry];
      let own: number;
      if (place !== NOWHERE) {
        own = cells[place * stride + place];
        names[0] = place;
        factors[0] = 1;
        information.combine(width, 1);
        cells[row + place] = 0;
        information.copyInto(place, zeros);
      } else if (lastUse[entry] < 0) {
        at -= width + 1;
        const ratio = 1 + spreads[entry] * gains[at + width];
        const share = spreads[entry] / ratio;
        for (let j = 0; j < width; j++) {
          names[j] = j;
          factors[j] = gains[at + j];
        }
        information.combine(width, width);
        let explained = 0;
        for (let j = 0; j < width; j++) {
          explained += cells[row + j] * gains[at + j];
          cells[row + j] *= -share;
        }
        result[entry] = Math.max(0, gains[at + width] / ratio - explained / ratio ** 2);
        if (share === 0) continue;
        own = share + share * share * explained;
      } else continue;
      // The entry's terms c gain c rowᵀ + row cᵀ + own · c cᵀ.
      const terms = this.nameTerms(entry, information);
      for (let term = 0; term < terms; term++) cells[row + names[term]] += (own * factors[term]) / 2;
      information.addToRows(width, terms);
      information.addToColumns(width, terms);
    }
    return result;
  }
}
