// The files and the options of the next fit. After a refusal they stay, so that they can be mended.
import { markup } from "../../report/markup.js";
import { withSettings, type Job, type Role, type Settings } from "../job.js";
import { fill, find, onButton } from "./dom.js";

const ROLES: Record<Role, string> = {
  observations: "observations",
  initial: "first guess",
  weather: "space weather",
};
const FIELDS = ["method", "drift", "from", "to", "object", "columns", "dateOrder"] as const;
const READING_FIELDS = ["from", "to", "object", "columns", "dateOrder"] as const;

export class JobForm {
  private job: Job = { files: [], settings: {} };
  private readonly form = find<HTMLFormElement>("#job");
  private readonly list = find("#files");

  constructor(onFit: (job: Job) => void) {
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
    const typed: Settings = {
      ...Object.fromEntries(FIELDS.map((name) => [name, text(name)])),
      columns: text("columns")
        ?.split(",")
        .map((name) => name.trim()),
    };
    const old = this.job.settings;
    // Lines and an arc that were picked on the plot may not exist among other rows.
    const readsOthers = READING_FIELDS.some((name) => String(typed[name]) !== String(old[name]));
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
    for (const name of FIELDS)
      find<HTMLInputElement>(`[name=${name}]`, this.form).value = String(job.settings[name] ?? "");
  }
}
