// The files and the options of the next fit. After a refusal they stay, so that they can be mended.
import type { Role } from "../../api/file-roles.js";
import { FIT_OPTIONS } from "../../api/fit.js";
import { flagsOf } from "../../api/option.js";
import { PERIGEES_OPTIONS } from "../../api/perigees.js";
import { markup, Markup } from "../../report/markup.js";
import { withSettings, type Job, type Settings } from "../job.js";
import { fill, find, onButton } from "./dom.js";

const ROLES: Record<Role, string> = {
  observations: "observations",
  initial: "first guess",
  weather: "space weather",
};
const FIELDS = flagsOf(FIT_OPTIONS).filter(({ field }) => field);
const READING_FIELDS = FIELDS.filter(({ key }) => key in PERIGEES_OPTIONS.shape);

function fieldOf({ key, field, choices, describe }: (typeof FIELDS)[number]): Markup {
  const control = choices
    ? markup`<select name="${key}"><option value="">default</option>${choices.map((choice) => markup`<option>${choice}</option>`)}</select>`
    : markup`<input name="${key}" placeholder="${field?.placeholder}">`;
  return markup`<label title="${describe}">${field?.label}${control}</label>`;
}

function noFile(): never {
  throw new Error("no field of the form names a file.");
}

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

  get draft(): Job {
    const values = new FormData(this.form);
    const text = (name: string): string | undefined => String(values.get(name)).trim() || undefined;
    const typed: Record<string, unknown> = Object.fromEntries(
      FIELDS.map(({ key, parse }) => {
        const given = text(key);
        return [key, given && parse(given, noFile, noFile)];
      }),
    );
    const old: Record<string, unknown> = this.job.settings;
    // Lines and an arc that were picked on the plot may not exist among other rows.
    const readsOthers = READING_FIELDS.some(({ key }) => String(typed[key]) !== String(old[key]));
    return {
      ...this.job,
      files: this.job.files.map((file, k) => ({ ...file, role: text(`role-${k}`) as Role })),
      settings: { ...(readsOthers ? {} : old), ...typed },
    };
  }

  show(job: Job): void {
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
        job.settings[key as keyof Settings] ?? "",
      );
  }
}
