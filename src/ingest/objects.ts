import { InputError } from "../astro/errors.js";
import { quote } from "./text/lines.js";

export interface ObjectIdentity {
  /** What tells objects apart within a file. */
  readonly id: string;
  readonly name?: string;
  readonly designator?: string;
}

/** Makes 00879 equal 879, and 1964-054A equal 64054A. */
const canonical = (text: string): string =>
  text
    .trim()
    .toUpperCase()
    .replace(/^\d\d(\d\d)-(\d{3})-?/, "$1$2")
    .replace(/^0+(?=\d+$)/, "");

/** Picks one object's records out of a file. */
export class ObjectChooser {
  private readonly seen = new Map<string, string>();
  private readonly chosen = new Set<string>();

  constructor(private readonly wanted: string | undefined) {}

  /** Notes an object, and says whether its records are to be read. */
  wants({ id, name, designator }: ObjectIdentity): boolean {
    const { wanted } = this;
    this.seen.set(id, name && name !== id ? `${id} ${quote(name)}` : quote(id));
    const matches = (label?: string): boolean =>
      wanted === undefined || (label !== undefined && canonical(label) === canonical(wanted));
    if ([id, name, designator].some(matches)) this.chosen.add(id);
    return this.chosen.has(id);
  }

  /** Refuses a file that leaves no object, or more than one. */
  confirm(): void {
    if (this.chosen.size === 1 || this.seen.size === 0) return;
    const ids = [...(this.chosen.size > 0 ? this.chosen : this.seen.keys())];
    const list =
      ids
        .slice(0, 8)
        .map((id) => this.seen.get(id))
        .join(", ") + (ids.length > 8 ? ", ..." : "");
    throw new InputError(
      this.chosen.size === 0
        ? `--object ${quote(this.wanted ?? "")} is not in this file, which holds ${list}.`
        : `this file holds ${ids.length} objects (${list}). Choose one with --object.`,
    );
  }
}
