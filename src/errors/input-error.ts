/** Where in a text file a fault lies. Lines and columns count from 1. */
export interface Place {
  line: number;
  column?: number;
}

/** A fault in what the user gave. The message states the cause, the place and the remedy; the command exits with 2. */
export class InputError extends Error {
  override name = "InputError";
  readonly place?: Place;

  constructor(message: string, place?: Place) {
    super(message);
    this.place = place;
  }
}
