// The chosen point with the lines that it was read from, and the points that are left out.
import { present } from "../../astro/statistics.js";
import type { ObservedPerigee } from "../../ingest/perigees.js";
import type { Residual } from "../../measure/residual-report.js";
import { clockTime, rounded } from "../../report/format.js";
import { markup } from "../../report/markup.js";
import { sourceOf } from "../../report/tables.js";
import { filesOf, type Job } from "../job.js";
import type { Scene } from "../tasks/scene.js";
import { Cancelled, WorkerClient } from "../worker-client.js";
import { fill, find, onButton } from "./dom.js";

export class Inspector {
  private readonly client = new WorkerClient();
  private readonly panel = find("#point");
  private perigee: Scene["perigees"][number] | undefined;

  constructor(private readonly skip: (entry: string, isLeftOut: boolean) => void) {
    fill(this.panel, markup`<div class="row"><span></span><button>Leave it out</button></div><pre></pre>`);
    onButton(this.panel, () => this.leaveOut());
    onButton(find("#skipped"), (entry) => skip(entry, false));
  }

  leaveOut(): void {
    if (this.perigee) this.skip(this.perigee.skipEntry, true);
  }

  show({ job, perigees }: Scene, row: Residual | null): void {
    const skipped = job.settings.skipLines ?? [];
    fill(find("#skipped"), [
      skipped.length > 0 && "Left out:",
      skipped.map(
        (entry) =>
          markup`<button value="${entry}" aria-label="Put back line ${entry}">line ${entry} ↩</button>`,
      ),
    ]);
    const onLine = perigees.filter(({ file, line }) => file === row?.file && line === row.line);
    const perigee = onLine.find(({ time }) => time === row?.time) ?? onLine.at(0);
    const isNew = perigee !== this.perigee;
    this.perigee = perigee;
    // The keyboard's place would be lost with the button.
    if (!perigee && this.panel.contains(document.activeElement)) find("#time-plot").focus();
    this.panel.hidden = !perigee;
    if (!perigee || !row) return;
    const facts = present([
      row.time && `${clockTime(row.time)} UTC`,
      row.dtS === null ? null : `${rounded(row.dtS)} s`,
      row.dhKm === null ? null : `${rounded(row.dhKm)} km`,
      row.role,
      sourceOf(row),
    ]);
    fill(find("span", this.panel), markup`<strong>Orbit ${row.orbit}</strong> · ${facts.join(" · ")}`);
    if (isNew) void this.quote(job, perigee);
  }

  private async quote(job: Job, { file, line }: ObservedPerigee): Promise<void> {
    const block = find("pre", this.panel);
    try {
      const lines = await this.client.run("sourceLines", {
        sources: filesOf(job, "observations"),
        file,
        line,
      });
      const shown = lines.map((own) => {
        const text = `${String(own.line).padStart(5)}  ${own.text}`;
        return own.line === line ? markup`<strong>${text}</strong>` : markup`<span>${text}</span>`;
      });
      fill(block, shown);
    } catch (error) {
      if (!(error instanceof Cancelled)) fill(block, "This line is too long to show.");
    }
  }
}
