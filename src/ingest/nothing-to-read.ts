import { InputError } from "../astro/errors.js";

/** A file holds nothing of the kind sought. Among an archive's files that is a warning; alone, it is an error. */
export class NothingToReadError extends InputError {}
