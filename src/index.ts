export { InputError } from "./errors/input-error.ts";
