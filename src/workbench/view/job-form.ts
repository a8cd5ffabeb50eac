// The files and the options of the next fit. After a refusal they stay, so that they can be mended.
import type { Role } from "../../api/file-roles.js";
import { FIT_OPTIONS } from "../../api/fit.js";
import { flagsOf } from "../../api/option.js";
import { markup } from "../../report/markup.js";
import { withSettings, type Job, type Settings } from "../job.js";
import { fill, find, onButton } from "./dom.js";
import { fieldOf, valuesOf } from "./fields.js";

const ROLES: Record<Role, string> = {
  observations: "observations",
  initial: "first guess",
  weather: "space weather",
  stations: "stations",
};
const FIELDS = flagsOf(FIT_OPTIONS).filter(({ field }) => field);

export class JobForm {
  private job: Job = { files: [], settings: {} };
  private readonly form = find<HTMLFormElement>("#job");
  private readonly list = find("#files");

  constructor(onFit: (job: Job) => void) {
    fill(find(".fields", this.form), [FIELDS.map(fieldOf), markup`<button class="primary">Fit</button>`]);
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      onFit(this.draft);
    });
    onButton(this.list, (index) => {
      const { draft } = this;
      const wasObserved = draft.files[Number(index)].role === "observations";
      this.show(
        withSettings(
          { ...draft, files: draft.files.toSpliced(Number(index), 1) },
          wasObserved ? { skipLines: [] } : {},
        ),
      );
    });
  }

  /** The options that were typed since the form was last filled. */
  get typed(): Settings {
    const old: Record<string, unknown> = this.job.settings;
    const changed = Object.entries(valuesOf(this.form, FIELDS)).filter(
      ([key, value]) => String(value) !== String(old[key]),
    );
    const typed: Settings = Object.fromEntries(changed);
    // A count of orbits has no field, and would contradict a date.
    return typed.fitUntil ? { ...typed, orbits: undefined } : typed;
  }

  get draft(): Job {
    const values = new FormData(this.form);
    const files = this.job.files.map((file, k) => ({ ...file, role: values.get(`role-${k}`) as Role }));
    return withSettings({ ...this.job, files }, this.typed);
  }

  show(job: Job, typed: Settings = {}): void {
    this.job = job;
    const rows = job.files.map(({ name, role }, k) => {
      const options = Object.entries(ROLES).map(
        ([value, label]) =>
          markup`<option value="${value}" ${value === role && "selected"}>${label}</option>`,
      );
      return markup`<li class="row"><code>${name}</code><select name="role-${k}" aria-label="The use of ${name}">${options}</select>
<button type="button" value="${k}" aria-label="Remove ${name}">Remove</button></li>`;
    });
    fill(this.list, rows);
    for (const { key } of FIELDS)
      find<HTMLInputElement>(`[name=${key}]`, this.form).value = String(
        { ...job.settings, ...typed }[key as keyof Settings] ?? "",
      );
  }
}
